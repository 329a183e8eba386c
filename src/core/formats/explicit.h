// SPDX-License-Identifier: GPL-3.0-or-later

// The explicit files of PRISM, Storm and MRMC: a list of transitions, and the
// parts that go with it, in files of their own or, for PRISM, in the same one.

#ifndef MRM_FORMATS_EXPLICIT_H
#define MRM_FORMATS_EXPLICIT_H

#include "formats/fields.h"

typedef enum { MRM_PRISM, MRM_STORM, MRM_MRMC } mrm_tool;

typedef enum {
  MRM_TRANSITIONS,
  MRM_LABELS,
  MRM_VARIABLES,
  MRM_RATE_REWARDS,
  MRM_IMPULSES,
  mrm_parts
} mrm_part;

// file[part].name is NULL where there is no such file.
mrm_status mrm_parse_explicit(mrm_context *ctx, mrm_tool tool,
                              const mrm_text file[mrm_parts],
                              const mrm_request *request, mrm_listing *list);

#endif
