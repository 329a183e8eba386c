// SPDX-License-Identifier: GPL-3.0-or-later

// What a file is, judged by its beginning.

#ifndef MRM_FORMATS_DETECT_H
#define MRM_FORMATS_DETECT_H

#include "formats/text.h"

enum { mrm_detection_bytes = 1 << 16 };

// "prism", "drn", "storm", "mrmc" or "matrixmarket"; "table" if a header names
// the columns from, to and rate; for what is known but cannot be read, "source"
// (the PRISM language), "matlab" or "packed"; else "empty" or "unknown".
const char *mrm_detect_format(mrm_context *ctx, const mrm_text *text);

// Whether the line is `# Reward structure`, and the name on it, if any.
bool mrm_is_structure_header(mrm_span line, mrm_span *name);

// The name in such a line among the comments that open the text, or nothing.
mrm_span mrm_structure_name(mrm_context *ctx, const mrm_text *text);

#endif
