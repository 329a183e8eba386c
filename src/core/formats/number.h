// SPDX-License-Identifier: GPL-3.0-or-later

// Numbers in text, correctly rounded and independent of the locale.

#ifndef MRM_FORMATS_NUMBER_H
#define MRM_FORMATS_NUMBER_H

#include "formats/text.h"

// Whether all of `word` is a decimal number such as -12, .5 or 5.6E-6, with
// `point` as its decimal mark, that neither overflows nor underflows to zero.
bool mrm_parse_decimal(mrm_span word, char point, double *value);

// The same with a decimal point, or a quotient of two such numbers.
bool mrm_parse_quotient(mrm_span word, double *value);

// Whether `word` is a whole number that is not negative, such as 12 or 1.2e1.
// One above 2^62 is given as 2^62.
bool mrm_parse_whole(mrm_span word, int64_t *value);

#endif
