// SPDX-License-Identifier: GPL-3.0-or-later

#include "bernstein/frontier.h"

#include <string.h>

mrm_status mrm_frontier_start(mrm_context *ctx, const mrm_uniformized *chain,
                              mrm_frontier *f) {
  *f = (mrm_frontier){.totals = 1};
  MRM_GROW(ctx, f->total, f->total_room, 1);
  MRM_GROW(ctx, f->data, f->data_room, 1);
  f->total[0] = (mrm_impulse_total){{0, 0}, 0};
  for (int32_t i = 0; i < chain->reach.level_end[0]; i++) {
    MRM_GROW(ctx, f->cell, f->cell_room, f->count + 1);
    f->cell[f->count++] = (mrm_cell){
        .state = i, .mass = chain->weight[i], .atom = chain->weight[i]};
  }
  return MRM_OK;
}

// Lists every move of every cell, with the total that it leads to.
static mrm_status list_candidates(mrm_context *ctx,
                                  const mrm_uniformized *chain,
                                  const mrm_frontier *now, mrm_linker *l,
                                  mrm_frontier *next, int64_t *count) {
  int64_t entries = 0;
  for (int64_t c = 0, own = 0; c < now->count; c++) {
    const mrm_cell *cell = now->cell + c;
    const int64_t moves =
        chain->start[cell->state + 1] - chain->start[cell->state];
    if (*count + moves > INT32_MAX) {
      return MRM_FAIL(ctx, MRM_LIMIT, "a step has more than 2^31 moves");
    }
    own = c > 0 && cell->total != cell[-1].total ? entries : own;
    MRM_GROW(ctx, l->candidate, l->candidate_room, *count + moves);
    MRM_GROW(ctx, l->entry, l->entry_room, entries + moves);
    for (const mrm_move *move = chain->move + chain->start[cell->state],
                        *end = move + moves;
         move < end; move++) {
      int64_t *seen = l->seen + move->amount;
      if (*seen <= l->entries_before + own) {
        l->entry[entries] = (mrm_impulse_total_entry){
            mrm_impulse_total_add(now->total[cell->total],
                                  chain->amount[move->amount]),
            entries};
        if (!isfinite(l->entry[entries].total.size)) {
          return MRM_FAIL(ctx, MRM_LIMIT,
                          "a sum of impulses overflows; use a larger unit");
        }
        *seen = l->entries_before + ++entries;
      }
      l->candidate[(*count)++] =
          (mrm_candidate){(int32_t)(*seen - l->entries_before - 1),
                          move->target, (int32_t)c, move->probability};
    }
    mrm_work(ctx, 16 * moves);
  }
  l->entries_before += entries;
  MRM_GROW(ctx, l->place, l->place_room, entries);
  MRM_GROW(ctx, next->total, next->total_room, entries);
  next->totals =
      mrm_impulse_total_merge(chain, l->entry, entries, next->total, l->place);
  return MRM_OK;
}

// Groups the candidates by total, and gives each the number of its cell in
// place of its target.
static mrm_status find_cells(mrm_context *ctx, const mrm_uniformized *chain,
                             const mrm_frontier *now, int64_t count,
                             mrm_linker *l, mrm_frontier *next) {
  MRM_GROW(ctx, l->first, l->first_room, next->totals + 1);
  MRM_GROW(ctx, l->sorted, l->sorted_room, count);
  memset(l->first, 0, (size_t)(next->totals + 1) * sizeof *l->first);
  for (int64_t i = 0; i < count; i++) {
    l->candidate[i].total = l->place[l->candidate[i].total];
    l->first[l->candidate[i].total + 1]++;
  }
  for (int64_t total = 0; total < next->totals; total++) {
    l->first[total + 1] += l->first[total];
  }
  for (int64_t i = 0; i < count; i++) {
    l->sorted[l->first[l->candidate[i].total]++] = l->candidate[i];
  }
  next->count = 0;
  for (int64_t i = 0, own = 0; i < count; i++) {
    mrm_candidate *move = l->sorted + i;
    int64_t *seen = l->seen + chain->amounts + move->target;
    own = i > 0 && move->total != move[-1].total ? next->count : own;
    if (*seen <= l->cells_before + own) {
      MRM_GROW(ctx, next->cell, next->cell_room, next->count + 1);
      next->cell[next->count] =
          (mrm_cell){.state = move->target, .total = move->total};
      *seen = l->cells_before + ++next->count;
    }
    move->target = (int32_t)(*seen - l->cells_before - 1);
    mrm_cell *cell = next->cell + move->target;
    cell->mass += move->probability * now->cell[move->source].mass;
    cell->inflows++;
    mrm_work(ctx, 16);
  }
  l->cells_before += next->count;
  return MRM_OK;
}

// How many slots, from `edge` toward the cell's own rate, it takes for what
// passes to become negligible.  Each keeps a share w, and (1 - w)^j < exp(-w
// j).
static int64_t run_out(const mrm_uniformized *chain, const mrm_frontier *next,
                       const mrm_cell *cell, int64_t edge) {
  const int64_t n = next->step;
  const int64_t rank = chain->rank[cell->state];
  const bool rising = edge < rank * n;
  double left = log(cell->mass / next->negligible);
  int64_t p = edge;
  while (p != rank * n && left > 0) {
    const int64_t h = (rising ? p : p - 1) / n;
    const double share = mrm_share(chain, rank, h);
    const int64_t room = rising ? (h + 1) * n - p : p - h * n;
    const int64_t slots = (int64_t)mrm_lesser((double)room, ceil(left / share));
    left = slots < room ? 0 : left - share * (double)slots;
    p += rising ? slots : -slots;
  }
  return p;
}

static void find_window(const mrm_uniformized *chain, const mrm_frontier *now,
                        const mrm_frontier *next, mrm_cell *cell) {
  const int64_t n = next->step;
  const int64_t rank = chain->rank[cell->state];
  int64_t low = INT64_MAX;
  int64_t high = 0;
  for (int64_t e = cell->inflow; e < cell->inflow + cell->inflows; e++) {
    const mrm_cell *source = now->cell + next->inflow[e].source;
    if (source->low < source->high) {
      low = mrm_min(low, mrm_next_slot(source->low, n - 1, rank));
      high = mrm_max(high, mrm_next_slot(source->high - 1, n - 1, rank) + 1);
    }
    if (source->atom > 0 && chain->rank[source->state] != rank) {
      const int64_t slot = mrm_atom_slot(chain->rank[source->state], n, rank);
      low = mrm_min(low, slot);
      high = mrm_max(high, slot + 1);
    }
  }
  if (low < high) {
    cell->low = low > rank * n ? run_out(chain, next, cell, low) : low;
    cell->high = high < rank * n ? run_out(chain, next, cell, high) : high;
  }
}

mrm_status mrm_frontier_link(mrm_context *ctx, const mrm_uniformized *chain,
                             const mrm_frontier *now, double allowance,
                             mrm_linker *l, mrm_frontier *next) {
  if (l->seen == NULL) {
    MRM_ZEROS(ctx, l->seen, chain->amounts + chain->reach.count);
  }
  int64_t count = 0;
  MRM_TRY(list_candidates(ctx, chain, now, l, next, &count));
  MRM_TRY(find_cells(ctx, chain, now, count, l, next));
  MRM_GROW(ctx, next->inflow, next->inflow_room, count);
  for (int64_t c = 0, at = 0; c < next->count; c++) {
    next->cell[c].inflow = at;
    at += next->cell[c].inflows;
    next->cell[c].inflows = 0;
  }
  for (int64_t i = 0; i < count; i++) {
    mrm_cell *cell = next->cell + l->sorted[i].target;
    next->inflow[cell->inflow + cell->inflows++] =
        (mrm_inflow){l->sorted[i].source, l->sorted[i].probability};
  }

  next->step = now->step + 1;
  next->negligible = mrm_greater(allowance / (3 * (double)next->count), 1e-300);
  next->dropped = 0;
  next->slots = 0;
  int64_t kept = 0;
  for (int64_t c = 0; c < next->count; c++) {
    mrm_cell cell = next->cell[c];
    if (cell.mass <= 3 * next->negligible) {
      next->dropped += cell.mass;
      continue;
    }
    find_window(chain, now, next, &cell);
    cell.base = next->slots - cell.low;
    next->slots = mrm_min(next->slots + cell.high - cell.low, INT64_MAX / 4);
    next->cell[kept++] = cell;
    mrm_work(ctx, 32 * (1 + cell.inflows));
  }
  next->count = kept;
  return MRM_OK;
}

void mrm_frontier_free(mrm_context *ctx, mrm_frontier *f) {
  mrm_free(ctx, f->data);
  mrm_free(ctx, f->inflow);
  mrm_free(ctx, f->total);
  mrm_free(ctx, f->cell);
}

void mrm_linker_free(mrm_context *ctx, mrm_linker *l) {
  mrm_free(ctx, l->first);
  mrm_free(ctx, l->place);
  mrm_free(ctx, l->entry);
  mrm_free(ctx, l->sorted);
  mrm_free(ctx, l->candidate);
  mrm_free(ctx, l->seen);
}
