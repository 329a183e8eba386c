// SPDX-License-Identifier: GPL-3.0-or-later

#include "simulation/jump_table.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/compare.h"

// Lists each state's edges, then its paying rows, with their weights in `keep`.
// A paying row takes its rate out of the edge that it is part of.
static mrm_status list_branches(mrm_context *ctx, const mrm_process *process,
                                mrm_jump_table *table) {
  const mrm_graph *graph = &process->graph;
  const mrm_impulses *impulses = &process->impulses;
  const int64_t n = graph->n;
  mrm_site *site = table->site;
  for (int64_t k = 0; k < impulses->count; k++) {
    site[(int64_t)impulses->from[k]].first++;
  }
  for (int64_t i = 0; i < n; i++) {
    site[i].count = graph->start[i + 1] - graph->start[i];
    site[i + 1].first += site[i].first + site[i].count;
  }
  const double *initial = process->start.distribution;
  MRM_NEW(ctx, table->branch, site[n].first + (initial != NULL ? n : 0));
  for (int64_t i = 0; i < n; i++) {
    mrm_branch *own = table->branch + site[i].first;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      *own++ = (mrm_branch){.keep = graph->weight[e],
                            .target = graph->target[e],
                            .law = process->law != NULL ? process->law[e] : 0};
    }
    if (initial != NULL && initial[i] > 0) {
      table->branch[site[n].first + site[n].count++] =
          (mrm_branch){.keep = initial[i], .target = (int32_t)i};
    }
    mrm_work(ctx, 4 * (1 + site[i].count));
  }
  for (int64_t k = 0; k < impulses->count; k++) {
    const int64_t i = (int64_t)impulses->from[k] - 1;
    const int32_t j = (int32_t)impulses->to[k] - 1;
    mrm_work(ctx, 16);
    if (impulses->rate[k] == 0 || impulses->amount[k] == 0) {
      continue;
    }
    mrm_branch *own = table->branch + site[i].first;
    const int32_t *targets = graph->target + graph->start[i];
    const int32_t *edge =
        bsearch(&j, targets, (size_t)(graph->start[i + 1] - graph->start[i]),
                sizeof j, mrm_compare_indices);
    if (edge != NULL) {
      mrm_branch *plain = own + (edge - targets);
      plain->keep = fmax(plain->keep - impulses->rate[k], 0);
    }
    own[site[i].count++] = (mrm_branch){
        .keep = impulses->rate[k], .impulse = impulses->amount[k], .target = j};
  }
  return MRM_OK;
}

static double total_weight(const mrm_branch *own, int64_t count) {
  double total = 0;
  for (int64_t b = 0; b < count; b++) {
    total += own[b].keep;
  }
  return total;
}

// Sets each site's scale and block, and the pace of the blocks.
static mrm_status find_paces(mrm_context *ctx, const mrm_process *process,
                             const mrm_simulation *job, mrm_jump_table *table) {
  mrm_components parts;
  MRM_TRY(mrm_components_find(ctx, &process->graph, NULL, &parts));
  MRM_ZEROS(ctx, table->pace, parts.blocks);
  for (int32_t block = 0; block < parts.blocks; block++) {
    mrm_pace *pace = table->pace + block;
    for (int64_t p = parts.first[block]; p < parts.first[block + 1]; p++) {
      const int32_t i = parts.state[p];
      mrm_site *site = table->site + i;
      const mrm_branch *own = table->branch + site->first;
      const double total = total_weight(own, site->count);
      if (isinf(total)) {
        return MRM_FAIL(ctx, MRM_MODEL,
                        "the rates of state %" PRId32 " overflow; use a "
                        "smaller unit of time",
                        i + 1);
      }
      double escape = 0;
      double mean = process->law == NULL || site->count == 0 ? 1 : 0;
      for (int64_t b = 0; b < site->count; b++) {
        if (parts.position[own[b].target] < parts.first[block]) {
          escape += own[b].keep / total;
        }
        if (process->law != NULL) {
          mean += own[b].keep / total * process->laws[own[b].law].mean;
        }
      }
      site->block = block;
      site->scale = job->stretch != NULL ? job->stretch[i] : 1 / total;
      pace->stay = fmax(pace->stay, site->scale * mean);
      pace->escape = fmax(pace->escape, escape);
      mrm_work(ctx, 8 * (1 + site->count));
    }
  }
  mrm_components_free(ctx, &parts);
  return MRM_OK;
}

// Turns weights into an alias table.  Two cursors sweep the light and the heavy
// cells; a heavy cell that has become light is filled from the next heavy one.
static void make_aliases(mrm_branch *own, int64_t count) {
  const double total = total_weight(own, count);
  for (int64_t b = 0; b < count; b++) {
    own[b].keep = own[b].keep / total * (double)count;
    own[b].alias = b;
  }
  int64_t heavy = 0;
  for (int64_t next = 0; next < count; next++) {
    for (int64_t light = next; light <= next && own[light].keep < 1;
         light = heavy) {
      while (heavy < count && own[heavy].keep < 1) {
        heavy++;
      }
      if (heavy == count) {
        return;
      }
      own[light].alias = heavy;
      own[heavy].keep -= 1 - own[light].keep;
    }
  }
}

// Finite times need no drifts, which cost a factorisation if signs are mixed.
static mrm_status find_unsigned_fates(mrm_context *ctx, mrm_process process,
                                      uint8_t **fate) {
  const int64_t n = process.graph.n;
  double *size = NULL;
  MRM_NEW(ctx, size, n + process.impulses.count);
  for (int64_t i = 0; i < n + process.impulses.count; i++) {
    size[i] = fabs(i < n ? process.reward[i] : process.impulses.amount[i - n]);
  }
  process.reward = size;
  process.impulses.amount = size + n;
  MRM_TRY(mrm_find_fates(ctx, &process, fate));
  mrm_free(ctx, size);
  return MRM_OK;
}

static void decide(mrm_site *site, uint8_t fate, double rate, bool closed) {
  const int end = fate & (MRM_FINITE | MRM_RISES | MRM_FALLS);
  if ((fate & MRM_EARNS) == 0) {
    site->count = 0;
    site->decided = true;
    return;
  }
  site->rate = rate;
  site->decided = closed || end == MRM_RISES || end == MRM_FALLS;
  site->rest = end == MRM_RISES ? INFINITY : NAN;
  if (end == MRM_FALLS) {
    site->rest = -INFINITY;
  }
}

mrm_status mrm_jump_table_build(mrm_context *ctx, const mrm_process *process,
                                const mrm_simulation *job,
                                mrm_jump_table *table) {
  const int64_t n = process->graph.n;
  bool timed = false;
  for (int64_t k = 0; k < job->times; k++) {
    timed = timed || (job->t[k] > 0 && isfinite(job->t[k]));
  }
  uint8_t *fate = NULL;
  MRM_TRY(isinf(job->t[job->times - 1])
              ? mrm_find_fates(ctx, process, &fate)
              : find_unsigned_fates(ctx, *process, &fate));
  MRM_ZEROS(ctx, table->site, n + 1);
  MRM_TRY(list_branches(ctx, process, table));
  MRM_TRY(find_paces(ctx, process, job, table));
  for (int64_t i = 0; i < n; i++) {
    mrm_site *site = table->site + i;
    const mrm_pace pace = table->pace[site->block];
    if (timed && (fate[i] & MRM_REACHABLE) != 0 && pace.stay == 0 &&
        pace.escape == 0) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "from state %" PRId64 " on, no stay takes any time, so "
                      "a run would never reach T; make the state absorb",
                      i + 1);
    }
    decide(site, fate[i], job->rate[i], pace.escape == 0);
    make_aliases(table->branch + site->first, site->count);
    mrm_work(ctx, 8 * (1 + site->count));
  }
  make_aliases(table->branch + table->site[n].first, table->site[n].count);
  mrm_free(ctx, fate);
  return MRM_OK;
}
