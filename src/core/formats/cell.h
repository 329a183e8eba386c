// SPDX-License-Identifier: GPL-3.0-or-later

// The text of one cell of a table, in UTF-8, as a number or a name.

#ifndef MRM_FORMATS_CELL_H
#define MRM_FORMATS_CELL_H

#include "formats/text.h"

// Without white space, of ASCII or Unicode, at either end.
mrm_span mrm_cell_trim(mrm_span cell);

// A trimmed cell as a finite number with the given decimal mark, '.' or ','.
// The other mark, a space or an apostrophe may group thousands.  A currency
// sign is passed over, a percent sign divides by 100, and brackets negate.
bool mrm_cell_number(mrm_span cell, char point, double *value);

// Whether a name is written after an apostrophe, since a spreadsheet or the
// reader would take it for something else.  The reader drops an apostrophe
// before just these names, so files depend on this set never shrinking.
bool mrm_cell_needs_mark(mrm_span name);

#endif
