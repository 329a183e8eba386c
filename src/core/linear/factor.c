// SPDX-License-Identifier: GPL-3.0-or-later

// The multifrontal traversal: assemble a front, eliminate its pivots, and pass
// what remains to its parent.

#include <string.h>

#include "linear/factor.h"

#include "base/machine.h"
#include "linear/kernel_factor.h"

enum { panel_pivots = 16, slice_work = 1 << 25 };

static size_t bytes_of(const mrm_factor *factor, int64_t numbers) {
  return (size_t)(numbers * factor->width) * sizeof(double);
}

static inline void add_numbers(int64_t width, double *to, const double *from) {
  if (width == 1) {
    *to += *from;
    return;
  }
#pragma omp simd
  for (int l = 0; l < 2 * MRM_BATCH; l++) {
    to[l] += from[l];
  }
}

// A memcpy of unknown size costs far more than the one number that it moves.
static inline void copy_number(int64_t width, double *to, const double *from) {
  if (width == 1) {
    *to = *from;
  } else {
    memcpy(to, from, sizeof(mrm_batch));
  }
}

double mrm_factor_bytes(const mrm_analysis *a, bool is_complex) {
  const int64_t numbers =
      mrm_solve_work(a) + a->largest * (a->largest + 1) + a->stack;
  return (double)numbers * (is_complex ? 64 : 8) +
         4 * (double)(a->fronts + a->largest);
}

mrm_status mrm_factor_open(mrm_context *ctx, const mrm_analysis *a,
                           bool is_complex, mrm_factor *factor) {
  const int64_t w = is_complex ? 2 * MRM_BATCH : 1;
  *factor = (mrm_factor){.analysis = a, .width = w};
  MRM_NEW(ctx, factor->value, a->front[a->fronts].value * w);
  MRM_ZEROS(ctx, factor->leak, a->parts.count * w);
  MRM_NEW(ctx, factor->link, a->link_start[a->parts.count] * w);
  MRM_NEW(ctx, factor->dense, (a->largest * (a->largest + 1) + a->stack) * w);
  MRM_NEW(ctx, factor->waiting, a->fronts + a->largest);
  factor->stack = factor->dense + a->largest * (a->largest + 1) * w;
  factor->place = factor->waiting + a->fronts;
  return MRM_OK;
}

void mrm_factor_free(mrm_context *ctx, mrm_factor *factor) {
  mrm_free(ctx, factor->waiting);
  mrm_free(ctx, factor->dense);
  mrm_free(ctx, factor->link);
  mrm_free(ctx, factor->leak);
  mrm_free(ctx, factor->value);
  *factor = (mrm_factor){0};
}

void mrm_factor_begin(mrm_factor *factor, const double *weight) {
  factor->weight = weight;
  factor->block = factor->front = factor->done = 0;
  factor->depth = factor->top = 0;
}

// Whatever leaves the block counts as leak.  Returns the work done.
static int64_t enter_block(mrm_factor *factor) {
  const mrm_analysis *a = factor->analysis;
  const mrm_graph *graph = a->graph;
  const int64_t w = factor->width;
  const int64_t first = a->parts.first[factor->block];
  const int64_t end = a->parts.first[factor->block + 1];
  int64_t work = 0;
  for (int64_t p = first; p < end; p++) {
    const int32_t i = a->parts.state[p];
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if (a->parts.position[graph->target[e]] < first) {
        add_numbers(w, factor->leak + p * w, factor->weight + e * w);
      }
    }
    for (int64_t e = a->link_start[p]; e < a->link_start[p + 1]; e++) {
      copy_number(w, factor->link + e * w,
                  factor->weight + a->link[e].edge * w);
    }
    work += 16 * (1 + graph->start[i + 1] - graph->start[i]);
  }
  if (end - first == 1) {
    mrm_invert(w, factor->leak + first * w);
  }
  factor->block++;
  return work;
}

static void add_remainder(mrm_factor *factor, const mrm_front *front) {
  const mrm_analysis *a = factor->analysis;
  const int64_t w = factor->width;
  const mrm_front *child = a->front + factor->waiting[--factor->depth];
  const int64_t rest = child->size - child->pivots;
  const int32_t *own = a->index + front->index;
  const int32_t *theirs = a->index + child->index + child->pivots;
  int32_t *place = factor->place;
  for (int32_t i = 0, at = 0; i < rest; i++) {
    while (own[at] != theirs[i]) {
      at++;
    }
    place[i] = at;
  }
  place[rest] = front->size;
  factor->top -= rest * (rest + 1);
  const double *from = factor->stack + factor->top * w;
  for (int64_t i = 0; i < rest; i++) {
    double *row = factor->dense + place[i] * (front->size + 1L) * w;
    for (int64_t c = 0; c <= rest; c++, from += w) {
      add_numbers(w, row + place[c] * w, from);
    }
  }
}

static void assemble(mrm_factor *factor, const mrm_front *front) {
  const mrm_analysis *a = factor->analysis;
  const int64_t w = factor->width;
  const int64_t stride = front->size + 1;
  memset(factor->dense, 0, bytes_of(factor, front->size * stride));
  for (int64_t k = 0; k < front->pivots; k++) {
    add_numbers(w, factor->dense + (k * stride + front->size) * w,
                factor->leak + a->index[front->index + k] * w);
  }
  for (int64_t e = front->entry; e < front[1].entry; e++) {
    const mrm_front_entry *entry = a->entry + e;
    add_numbers(w, factor->dense + (entry->row * stride + entry->column) * w,
                factor->weight + entry->edge * w);
  }
  for (int32_t child = 0; child < front->children; child++) {
    add_remainder(factor, front);
  }
}

static void store(mrm_factor *factor, const mrm_front *front) {
  const int64_t w = factor->width;
  const int64_t rest = front->size - front->pivots;
  double *value = factor->value + front->value * w;
  for (int64_t i = 0; i < front->size; i++) {
    const double *row = factor->dense + i * (front->size + 1) * w;
    const int64_t kept = i < front->pivots ? front->size : front->pivots;
    memcpy(value, row, bytes_of(factor, kept));
    value += kept * w;
    if (i >= front->pivots) {
      memcpy(factor->stack + factor->top * w, row + kept * w,
             bytes_of(factor, rest + 1));
      factor->top += rest + 1;
    }
  }
  if (rest > 0) {
    factor->waiting[factor->depth++] = (int32_t)factor->front;
  }
  factor->front++;
  factor->done = 0;
}

bool mrm_factor_continue(mrm_factor *factor) {
  const mrm_analysis *a = factor->analysis;
  mrm_panel_kernel *const eliminate =
      mrm_widest_vector() >= 4 ? mrm_panel_4 : mrm_panel_2;
  // Far from the diagonal, transforms fade into subnormal numbers.
  const uint32_t mode = mrm_flush_subnormals();
  bool finished = false;
  for (int64_t work = 0; work < slice_work && !finished;) {
    if (factor->front < a->block_front[factor->block]) {
      const mrm_front *front = a->front + factor->front;
      const int64_t begin = factor->done;
      if (begin == 0) {
        assemble(factor, front);
      }
      factor->done = mrm_min(begin + panel_pivots, front->pivots);
      eliminate(factor->width, front->size, begin, factor->done, factor->dense);
      work += (factor->done - begin + 8) * (front->size - begin + 2) *
              (front->size - begin) * factor->width;
      if (factor->done == front->pivots) {
        store(factor, front);
      }
    } else if (factor->block < a->parts.blocks) {
      work += enter_block(factor) * factor->width;
    } else {
      finished = true;
    }
  }
  mrm_restore_subnormals(mode);
  return finished;
}

mrm_status mrm_factor_real(mrm_context *ctx, const mrm_analysis *analysis,
                           const double *leak, mrm_factor *factor) {
  MRM_TRY(mrm_factor_open(ctx, analysis, false, factor));
  if (leak != NULL) {
    memcpy(factor->leak, leak, bytes_of(factor, analysis->parts.count));
  }
  mrm_factor_begin(factor, analysis->graph->weight);
  while (!mrm_factor_continue(factor)) {
    mrm_work(ctx, slice_work);
  }
  mrm_free(ctx, factor->waiting);
  mrm_free(ctx, factor->dense);
  factor->waiting = factor->place = NULL;
  factor->dense = factor->stack = NULL;
  return MRM_OK;
}

static void run_solve(const mrm_factor *factor, int64_t begin, int64_t end,
                      bool linked, bool left, int64_t lanes, double *b) {
  const bool flush = factor->width > 1;
  const uint32_t mode = flush ? mrm_flush_subnormals() : 0;
  (mrm_widest_vector() >= 4 ? mrm_solve_4 : mrm_solve_2)(
      factor, begin, end, linked, left, lanes, b);
  if (flush) {
    mrm_restore_subnormals(mode);
  }
}

void mrm_solve(const mrm_factor *factor, bool left, int64_t lanes, double *b) {
  run_solve(factor, 0, factor->analysis->parts.blocks, true, left, lanes, b);
}

void mrm_solve_block(const mrm_factor *factor, int64_t block, bool left,
                     int64_t lanes, double *b) {
  run_solve(factor, block, block + 1, false, left, lanes, b);
}
