// SPDX-License-Identifier: GPL-3.0-or-later

#include "bernstein/polynomials.h"

#include <stdlib.h>
#include <string.h>

#include "base/compare.h"
#include "base/poisson.h"

enum { piece = 1024 };

static bool counts(const mrm_mixture *m, const mrm_cell *cell) {
  return m->final[m->walk->reach.state[cell->state]];
}

// Each slot is summed by one thread, in the order of the cells.
static void add_up(mrm_context *ctx, const mrm_mixture *m,
                   const mrm_frontier *f, int64_t begin, int64_t end,
                   const mrm_mixture_sheet *sheet) {
  const int64_t width = sheet->high - sheet->low;
  const int threads =
      width > piece && width * (end - begin) > 1 << 16 ? ctx->threads : 1;
  // In the lower tail, a slot's mass counts from the next one on.
  const int64_t base = sheet->base + (m->tail == MRM_AT_MOST);
  memset(m->sum + m->sums, 0, (size_t)(width + 1) * sizeof *m->sum);
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (threads > 1)
  for (int64_t first = sheet->low; first < sheet->high; first += piece) {
    for (const mrm_cell *cell = f->cell + begin; cell < f->cell + end; cell++) {
      const int64_t high =
          counts(m, cell) ? mrm_min(cell->high, first + piece) : 0;
#pragma omp simd
      for (int64_t p = mrm_max(cell->low, first); p < high; p++) {
        m->sum[base + p] += f->data[cell->base + p];
      }
    }
  }
  double *sum = m->sum + m->sums;
  for (int64_t k = 1; k <= width; k++) {
    if (m->tail == MRM_AT_MOST) {
      sum[k] += sum[k - 1];
    } else {
      sum[width - k] += sum[width - k + 1];
    }
  }
  mrm_work(ctx, width + (end - begin) * (8 + width / piece));
}

static mrm_status add_sheet(mrm_context *ctx, const mrm_frontier *f,
                            int64_t begin, int64_t end, mrm_mixture *m) {
  mrm_mixture_sheet sheet = {.step = f->step,
                             .paid = f->paid[f->cell[begin].paid],
                             .low = INT64_MAX,
                             .atom = m->atoms};
  for (const mrm_cell *cell = f->cell + begin; cell < f->cell + end; cell++) {
    const int32_t rank = m->walk->rank[cell->state];
    if (counts(m, cell) && cell->low < cell->high) {
      sheet.low = mrm_min(sheet.low, cell->low);
      sheet.high = mrm_max(sheet.high, cell->high);
    }
    if (counts(m, cell) && cell->atom > 0) {
      if (m->by_rank[rank] == 0) {
        MRM_GROW(ctx, m->atom, m->atom_room, m->atoms + 1);
        m->atom[m->atoms++].rank = rank;
      }
      m->by_rank[rank] += cell->atom;
    }
  }
  for (int64_t a = sheet.atom; a < m->atoms; a++, sheet.atoms++) {
    m->atom[a].mass = m->by_rank[m->atom[a].rank];
    m->by_rank[m->atom[a].rank] = 0;
  }
  sheet.low = mrm_min(sheet.low, sheet.high);
  sheet.base = m->sums - sheet.low;
  MRM_GROW(ctx, m->sum, m->sum_room, m->sums + sheet.high - sheet.low + 1);
  MRM_GROW(ctx, m->sheet, m->sheet_room, m->sheets + 1);
  add_up(ctx, m, f, begin, end, &sheet);
  m->sums += sheet.high - sheet.low + 1;
  m->sheet[m->sheets++] = sheet;
  return MRM_OK;
}

mrm_status mrm_mixture_add(mrm_context *ctx, const mrm_frontier *f,
                           mrm_mixture *m) {
  if (m->by_rank == NULL) {
    MRM_ZEROS(ctx, m->by_rank, m->walk->ranks);
  }
  for (int64_t begin = 0, end = 1; end <= f->count; end++) {
    if (end == f->count || f->cell[end].paid != f->cell[begin].paid) {
      MRM_TRY(add_sheet(ctx, f, begin, end, m));
      begin = end;
    }
  }
  return MRM_OK;
}

void mrm_mixture_free(mrm_context *ctx, mrm_mixture *m) {
  mrm_free(ctx, m->by_rank);
  mrm_free(ctx, m->atom);
  mrm_free(ctx, m->sum);
  mrm_free(ctx, m->sheet);
}

mrm_instant mrm_instant_plan(const mrm_mixture *m, double t) {
  const double mean = mrm_walk_mean(m->walk, t).hi;
  return (mrm_instant){.t = t,
                       .first = mrm_poisson_opening(mean, m->cut),
                       .last = mrm_poisson_reach(mean, -log2(m->cut)) - 1};
}

static int64_t first_sheet(const mrm_mixture *m, int64_t step) {
  int64_t low = 0;
  for (int64_t high = m->sheets; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (m->sheet[middle].step < step) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

mrm_status mrm_instant_open(mrm_context *ctx, const mrm_mixture *m,
                            mrm_instant *at) {
  MRM_ZEROS(ctx, at->weight, at->last - at->first + 1);
  for (mrm_poisson walk =
           mrm_poisson_start(ctx, mrm_walk_mean(m->walk, at->t), m->cut);
       walk.index <= at->last; mrm_poisson_next(&walk)) {
    if (walk.index >= at->first) {
      at->weight[walk.index - at->first] = ldexp(walk.weight.hi, walk.exponent);
    }
  }
  at->begin = first_sheet(m, at->first);
  at->end = first_sheet(m, at->last + 1);
  return MRM_OK;
}

static double sum_at(const mrm_mixture *m, const mrm_mixture_sheet *sheet,
                     int64_t p) {
  return m->sum[sheet->base + mrm_max(sheet->low, mrm_min(p, sheet->high))];
}

// Binomial weights come from the mode outward, and are divided by their sum.
static double slots_at(const mrm_mixture *m, const mrm_mixture_sheet *sheet,
                       mrm_place place) {
  const int64_t n = sheet->step;
  const int64_t origin = (place.below - 1) * n;
  if (origin >= sheet->high || origin + n <= sheet->low || place.from == 0) {
    return sum_at(m, sheet, origin);
  }
  const double odds = place.from / place.to;
  const double against = place.to / place.from;
  const int64_t mode = mrm_min((int64_t)((double)(n + 1) / (1 + against)), n);
  double total = 1;
  double sum = sum_at(m, sheet, origin + mode);
  double term = 1;
  for (int64_t j = mode; j < n && term > m->cut; j++) {
    term *= odds * (double)(n - j) / (double)(j + 1);
    total += term;
    sum += term * sum_at(m, sheet, origin + j + 1);
  }
  term = 1;
  for (int64_t j = mode; j > 0 && term > m->cut; j--) {
    term *= against * (double)j / (double)(n - j + 1);
    total += term;
    sum += term * sum_at(m, sheet, origin + j - 1);
  }
  return sum / total;
}

static double place_of(const mrm_mixture *m, const mrm_mixture_sheet *sheet,
                       int64_t rank, double t) {
  return fma(m->walk->rate[rank], t, sheet->paid.value.hi) +
         sheet->paid.value.lo;
}

double mrm_mixture_at(const mrm_mixture *m, const mrm_instant *at, double y,
                      double *atom) {
  mrm_dd total = dd_of(0);
  for (int64_t s = at->begin; s < at->end; s++) {
    const mrm_mixture_sheet *sheet = m->sheet + s;
    const mrm_place place = mrm_place_level(m->walk, sheet->paid, at->t, y);
    double sum = slots_at(m, sheet, place);
    for (int64_t a = sheet->atom; a < sheet->atom + sheet->atoms; a++) {
      const int64_t rank = m->atom[a].rank;
      sum += (rank < place.below) == (m->tail == MRM_AT_MOST) ? m->atom[a].mass
                                                              : 0;
      if (atom != NULL && place.moved && place.from == 0 &&
          rank == place.below - 1) {
        *atom = place_of(m, sheet, rank, at->t);
      }
    }
    total = dd_add(total, dd_of(at->weight[sheet->step - at->first] * sum));
  }
  return total.hi;
}

mrm_status mrm_mixture_atoms(mrm_context *ctx, const mrm_mixture *m,
                             const mrm_instant *at, double **table,
                             int64_t *count) {
  double *row = NULL;
  int64_t rows = 0;
  MRM_NEW(ctx, row, 2 * m->atoms);
  for (int64_t s = at->begin; s < at->end; s++) {
    const mrm_mixture_sheet *sheet = m->sheet + s;
    for (int64_t a = sheet->atom; a < sheet->atom + sheet->atoms; a++) {
      row[2 * rows] = place_of(m, sheet, m->atom[a].rank, at->t);
      row[2 * rows++ + 1] =
          at->weight[sheet->step - at->first] * m->atom[a].mass;
    }
  }
  qsort(row, (size_t)rows, 2 * sizeof *row, mrm_compare_doubles);
  *count = 0;
  for (int64_t i = 0; i < rows;) {
    const double place = row[2 * i];
    double mass = 0;
    do {
      mass += row[2 * i++ + 1];
    } while (i < rows && row[2 * i] <= place + 4 * MRM_UNIT * fabs(place));
    row[2 * *count] = place;
    row[2 * *count + 1] = mass;
    *count += mass > m->cut;
  }
  *table = row;
  return MRM_OK;
}
