// SPDX-License-Identifier: GPL-3.0-or-later

// The totals of impulses that the next level can have.

#include "pathgraph/level.h"

// Sorting more would keep Ctrl-C waiting.
static const int64_t most_totals = 1 << 21;

// Marks the sums of a total and an amount that some move makes.  If the sums
// are few beside the pairs, it is cheaper to keep them all.
static int64_t mark_sums(mrm_context *ctx, const mrm_uniformized *chain,
                         const mrm_path_level *level, int32_t *used) {
  const int64_t sums = level->totals * chain->amounts;
  if (sums == 1 || 256 * sums < level->pairs) {
    for (int64_t i = 0; i < sums; i++) {
      used[i] = 1;
    }
    return sums;
  }
  used[0] = level->steps < 0;
  int64_t count = used[0];
  for (int64_t i = 0; i < level->pairs; i++) {
    const mrm_path_pair pair = level->pair[i];
    int32_t *row = used + pair.total * chain->amounts;
    const int64_t end = chain->start[pair.state + 1];
    for (int64_t e = chain->start[pair.state]; e < end; e++) {
      count += 1 - row[chain->move[e].amount];
      row[chain->move[e].amount] = 1;
    }
    mrm_work(ctx, 2 * (end - chain->start[pair.state]));
  }
  return count;
}

mrm_status mrm_path_totals(mrm_context *ctx, const mrm_uniformized *chain,
                           const mrm_path_level *level,
                           mrm_path_successors *successors) {
  MRM_ZEROS(ctx, successors->next_total, level->totals * chain->amounts);
  const int64_t count = mark_sums(ctx, chain, level, successors->next_total);
  if (count > most_totals) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the impulses have over %lld totals after %lld steps",
                    (long long)most_totals, (long long)level->steps + 1);
  }
  mrm_impulse_total_entry *entry = NULL;
  MRM_NEW(ctx, entry, count);
  MRM_NEW(ctx, successors->total, count);
  for (int64_t j = 0, tag = 0, at = 0; j < level->totals; j++) {
    for (int64_t a = 0; a < chain->amounts; a++, tag++) {
      if (successors->next_total[tag] != 0) {
        entry[at++] = (mrm_impulse_total_entry){
            mrm_impulse_total_add(level->total[j], chain->amount[a]), tag};
      }
    }
    mrm_work(ctx, 16 * chain->amounts);
  }
  successors->totals = mrm_impulse_total_merge(
      chain, entry, count, successors->total, successors->next_total);
  successors->cost += (double)(200 * count + level->totals * chain->amounts);
  mrm_free(ctx, entry);
  return MRM_OK;
}
