// SPDX-License-Identifier: GPL-3.0-or-later

// Numbers as text, whatever the locale.

#ifndef MRM_FORMATS_DIGITS_H
#define MRM_FORMATS_DIGITS_H

#include <stdint.h>

// The most bytes that either function writes.
enum { mrm_digits_room = 32 };

// Each writes at `text`, without a NUL, and returns the end.
char *mrm_digits_whole(char *text, uint64_t value);

// A finite value as "%.17g" gives it in the C locale, which identifies every
// double; but both zeros are "0".
char *mrm_digits_real(char *text, double value);

#endif
