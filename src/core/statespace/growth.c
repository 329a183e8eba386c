// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/growth.h"

enum { longest_path = 1024, most_paths = 8, most_gain = 1 << 24 };

// Sets gain = later - earlier, and returns the place that gains most; or -1 if
// one loses.
static int32_t covers(const mrm_markings *set, int64_t later, int64_t earlier,
                      int32_t *gain) {
  int32_t place = 0;
  for (int32_t p = 0; p < set->places; p++) {
    gain[p] = mrm_markings_tokens(set, later, p) -
              mrm_markings_tokens(set, earlier, p);
    if (gain[p] < 0) {
      return -1;
    }
    place = gain[p] > gain[place] ? p : place;
  }
  return place;
}

// Whether a firing from row i of the batch has the effect `to` - `from`.
static bool has_step(const mrm_markings *set, const mrm_net_batch *b, int64_t i,
                     int64_t from, int64_t to) {
  int64_t changed = 0;
  for (int32_t p = 0; p < set->places; p++) {
    changed +=
        mrm_markings_tokens(set, to, p) != mrm_markings_tokens(set, from, p);
  }
  for (int64_t k = b->first[i]; k < b->first[i + 1]; k++) {
    const mrm_firing *f = b->firing + b->order[k];
    bool same = f->end - f->begin == changed;
    for (int64_t c = f->begin; same && c < f->end; c++) {
      const int32_t p = b->change[c].place;
      same = b->change[c].tokens == mrm_markings_tokens(set, to, p) -
                                        mrm_markings_tokens(set, from, p);
    }
    if (same) {
      return true;
    }
  }
  return false;
}

// Whether the step between two markings survives every shift by s gain.
static bool repeats(mrm_context *ctx, const mrm_net *net,
                    const mrm_markings *set, int64_t from, int64_t to,
                    const int32_t *gain, int64_t largest, mrm_net_batch *b,
                    mrm_status *status) {
  b->count = 0;
  for (int64_t s = 1; s * largest <= most_gain; s *= 2) {
    int32_t *tokens = b->tokens + b->count++ * net->places;
    for (int32_t p = 0; p < net->places; p++) {
      const int64_t shifted = mrm_markings_tokens(set, from, p) + s * gain[p];
      tokens[p] = (int32_t)mrm_min(shifted, MRM_MAX_TOKENS);
    }
  }
  *status = mrm_batch_fire(ctx, net, true, b);
  bool all = *status == MRM_OK && b->count > 0;
  for (int64_t i = 0; all && i < b->count; i++) {
    all = has_step(set, b, i, from, to);
  }
  return all;
}

mrm_status mrm_find_growth(mrm_context *ctx, const mrm_net *net,
                           const mrm_markings *set, const int32_t *parent,
                           mrm_net_batch *batch, int32_t *place) {
  int32_t *gain = NULL;
  MRM_NEW(ctx, gain, net->places);
  mrm_status status = MRM_OK;
  const int64_t last = set->table.count - 1;
  int64_t earlier = last;
  *place = -1;
  for (int length = 0, paths = 0;
       earlier > 0 && length < longest_path && paths < most_paths && *place < 0;
       length++) {
    earlier = parent[earlier];
    *place = covers(set, last, earlier, gain);
    paths += *place >= 0;
    for (int64_t to = last; *place >= 0 && to != earlier; to = parent[to]) {
      if (!repeats(ctx, net, set, parent[to], to, gain, gain[*place], batch,
                   &status)) {
        *place = -1;
      }
    }
    MRM_TRY(status);
  }
  mrm_free(ctx, gain);
  return MRM_OK;
}
