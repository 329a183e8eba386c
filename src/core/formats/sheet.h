// SPDX-License-Identifier: GPL-3.0-or-later

// A table of transitions, as a spreadsheet saves it.

#ifndef MRM_FORMATS_SHEET_H
#define MRM_FORMATS_SHEET_H

#include "formats/listing.h"

// How the table was understood.
typedef struct {
  const char *encoding;
  char separator;
  bool has_reward; // a column of rewards or of impulses
} mrm_sheet_form;

// Takes the bytes of the file, and leaves them in `text` as UTF-8.
mrm_status mrm_parse_sheet(mrm_context *ctx, mrm_text *text, mrm_listing *list,
                           mrm_sheet_form *form);

#endif
