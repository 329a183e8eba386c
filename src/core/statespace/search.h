// SPDX-License-Identifier: GPL-3.0-or-later

// Breadth-first search of a net's markings.  They are numbered as a search of
// one marking at a time would number them, whatever the size of the batches.

#ifndef MRM_STATESPACE_SEARCH_H
#define MRM_STATESPACE_SEARCH_H

#include "statespace/markings.h"
#include "statespace/moves.h"
#include "statespace/net.h"

typedef struct {
  mrm_markings markings; // the start is the first
  mrm_moves moves;       // with weights for rates out of a vanishing marking
  bool *vanishing;       // by marking
  int32_t *activity;     // by move; NULL in a net of timed activities only
  int64_t vanishing_count;
} mrm_space;

// Fails with MRM_LIMIT past `most` markings.  If that is 0, it fails as soon as
// the net shows itself to be unbounded; see growth.h.
mrm_status mrm_search(mrm_context *ctx, const mrm_net *net, int64_t most,
                      mrm_space *space);

#endif
