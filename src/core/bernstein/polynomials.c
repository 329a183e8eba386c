// SPDX-License-Identifier: GPL-3.0-or-later

#include "bernstein/polynomials.h"

#include <stdlib.h>
#include <string.h>

#include "base/compare.h"
#include "base/poisson.h"

enum { piece = 1024 };

static bool counts(const mrm_conditional *m, const mrm_cell *cell) {
  return m->final[m->chain->reach.state[cell->state]];
}

typedef struct {
  const mrm_conditional *conditional;
  const mrm_frontier *frontier;
  int64_t begin, end; // cells
  int64_t base;
} slot_loop;

// Each slot is summed by one thread, in the order of the cells.
static void add_slots(const void *data, int64_t first, int64_t last,
                      int thread) {
  (void)thread;
  const slot_loop *loop = data;
  const mrm_conditional *m = loop->conditional;
  const mrm_frontier *f = loop->frontier;
  for (const mrm_cell *cell = f->cell + loop->begin; cell < f->cell + loop->end;
       cell++) {
    const int64_t high = counts(m, cell) ? mrm_min(cell->high, last) : 0;
#pragma omp simd
    for (int64_t p = mrm_max(cell->low, first); p < high; p++) {
      m->sum[loop->base + p] += f->data[cell->base + p];
    }
  }
}

static void add_up(mrm_context *ctx, const mrm_conditional *m,
                   const mrm_frontier *f, int64_t begin, int64_t end,
                   const mrm_polynomial *polynomial) {
  const int64_t width = polynomial->high - polynomial->low;
  // In the lower tail, a slot's mass counts from the next one on.
  const int64_t base = polynomial->base + (m->tail == MRM_AT_MOST);
  memset(m->sum + m->sums, 0, (size_t)(width + 1) * sizeof *m->sum);
  mrm_parallel(ctx, width * (end - begin) > 1 << 16, polynomial->low,
               polynomial->high, piece, add_slots,
               &(slot_loop){m, f, begin, end, base});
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

static double sum_at(const mrm_conditional *m, const mrm_polynomial *polynomial,
                     int64_t p) {
  return m->sum[polynomial->base +
                mrm_max(polynomial->low, mrm_min(p, polynomial->high))];
}

// Replaces the newest sums by their integrals from the end of the tail.  With n
// slots to an interval, slot p lies at the point p + p / n + 1, and the part of
// the grid after point g has the tail of slot g - g / (n + 1).
static mrm_status integrate(mrm_context *ctx, mrm_conditional *m,
                            mrm_polynomial *polynomial) {
  const int64_t n = polynomial->step;
  const bool lower = m->tail == MRM_AT_MOST;
  const double *v = m->chain->rate;
  const int64_t low = polynomial->low + polynomial->low / n + 1;
  const int64_t high = polynomial->high + (polynomial->high - 1) / n;
  const int64_t spare = polynomial->base + polynomial->high + 1;
  MRM_GROW(ctx, m->sum, m->sum_room, spare + high - low + 1);
  double *integral = m->sum + spare;
  mrm_dd area = dd_of(0);
  integral[lower ? 0 : high - low] = 0;
  for (int64_t k = 0; k < high - low; k++) {
    const int64_t g = lower ? low + k : high - 1 - k;
    const int64_t h = g / (n + 1);
    const double part = (v[h + 1] - v[h]) / (double)(n + 1);
    area = dd_add(area, dd_of(part * sum_at(m, polynomial, g - h)));
    integral[g - low + lower] = area.hi;
  }
  polynomial->mass =
      sum_at(m, polynomial, lower ? polynomial->high : polynomial->low);
  memmove(m->sum + m->sums, integral,
          (size_t)(high - low + 1) * sizeof *integral);
  polynomial->low = low;
  polynomial->high = high;
  polynomial->base = m->sums - low;
  mrm_work(ctx, 16 * (high - low));
  return MRM_OK;
}

static mrm_status add_polynomial(mrm_context *ctx, const mrm_frontier *f,
                                 int64_t begin, int64_t end,
                                 mrm_conditional *m) {
  mrm_polynomial polynomial = {.step = f->step,
                               .total = f->total[f->cell[begin].total],
                               .low = INT64_MAX,
                               .atom = m->atoms};
  for (const mrm_cell *cell = f->cell + begin; cell < f->cell + end; cell++) {
    const int32_t rank = m->chain->rank[cell->state];
    if (counts(m, cell) && cell->low < cell->high) {
      polynomial.low = mrm_min(polynomial.low, cell->low);
      polynomial.high = mrm_max(polynomial.high, cell->high);
    }
    if (counts(m, cell) && cell->atom > 0) {
      if (m->by_rank[rank] == 0) {
        MRM_GROW(ctx, m->atom, m->atom_room, m->atoms + 1);
        m->atom[m->atoms++].rank = rank;
      }
      m->by_rank[rank] += cell->atom;
    }
  }
  for (int64_t a = polynomial.atom; a < m->atoms; a++, polynomial.atoms++) {
    m->atom[a].mass = m->by_rank[m->atom[a].rank];
    m->by_rank[m->atom[a].rank] = 0;
  }
  polynomial.low = mrm_min(polynomial.low, polynomial.high);
  polynomial.base = m->sums - polynomial.low;
  MRM_GROW(ctx, m->sum, m->sum_room,
           m->sums + polynomial.high - polynomial.low + 1);
  MRM_GROW(ctx, m->polynomial, m->polynomial_room, m->polynomials + 1);
  add_up(ctx, m, f, begin, end, &polynomial);
  if (m->excess && polynomial.low < polynomial.high) {
    MRM_TRY(integrate(ctx, m, &polynomial));
  }
  m->sums += polynomial.high - polynomial.low + 1;
  m->polynomial[m->polynomials++] = polynomial;
  return MRM_OK;
}

mrm_status mrm_conditional_add(mrm_context *ctx, const mrm_frontier *f,
                               mrm_conditional *m) {
  if (m->by_rank == NULL) {
    MRM_ZEROS(ctx, m->by_rank, m->chain->ranks);
  }
  for (int64_t begin = 0, end = 1; end <= f->count; end++) {
    if (end == f->count || f->cell[end].total != f->cell[begin].total) {
      MRM_TRY(add_polynomial(ctx, f, begin, end, m));
      begin = end;
    }
  }
  return MRM_OK;
}

void mrm_conditional_free(mrm_context *ctx, mrm_conditional *m) {
  mrm_free(ctx, m->by_rank);
  mrm_free(ctx, m->atom);
  mrm_free(ctx, m->sum);
  mrm_free(ctx, m->polynomial);
}

mrm_instant mrm_instant_plan(const mrm_conditional *m, double t) {
  const double mean = mrm_uniformized_mean(m->chain, t).hi;
  return (mrm_instant){.t = t,
                       .first = mrm_poisson_opening(mean, m->cut),
                       .last = mrm_poisson_reach(mean, -log2(m->cut)) - 1};
}

static int64_t first_polynomial(const mrm_conditional *m, int64_t step) {
  int64_t low = 0;
  for (int64_t high = m->polynomials; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (m->polynomial[middle].step < step) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

mrm_status mrm_instant_open(mrm_context *ctx, const mrm_conditional *m,
                            mrm_instant *at) {
  MRM_ZEROS(ctx, at->weight, at->last - at->first + 1);
  for (mrm_poisson chain = mrm_poisson_start(
           ctx, mrm_uniformized_mean(m->chain, at->t), m->cut);
       chain.index <= at->last; mrm_poisson_next(&chain)) {
    if (chain.index >= at->first) {
      at->weight[chain.index - at->first] =
          ldexp(chain.weight.hi, chain.exponent);
    }
  }
  at->begin = first_polynomial(m, at->first);
  at->end = first_polynomial(m, at->last + 1);
  return MRM_OK;
}

// The distance from point a of the grid up to point b, with n parts to an
// interval.
static double span(const double *v, int64_t n, int64_t a, int64_t b) {
  const int64_t first = a / n;
  const int64_t last = (b - 1) / n;
  const double part = (v[first + 1] - v[first]) / (double)n;
  if (first == last) {
    return part * (double)(b - a);
  }
  return part * (double)((first + 1) * n - a) + (v[last] - v[first + 1]) +
         (v[last + 1] - v[last]) / (double)n * (double)(b - last * n);
}

static inline double coefficient(const mrm_conditional *m,
                                 const mrm_polynomial *polynomial, int64_t p) {
  const double sum = sum_at(m, polynomial, p);
  if (!m->excess) {
    return sum;
  }
  const int64_t a = m->tail == MRM_AT_MOST ? polynomial->high : p;
  const int64_t b = m->tail == MRM_AT_MOST ? p : polynomial->low;
  return a < b ? sum + polynomial->mass *
                           span(m->chain->rate, polynomial->step + 1, a, b)
               : sum;
}

// Binomial weights come from the mode outward, and are divided by their sum.
static double slots_at(const mrm_conditional *m,
                       const mrm_polynomial *polynomial, mrm_place place) {
  const int64_t n = polynomial->step + m->excess;
  const int64_t origin = (place.below - 1) * n;
  if (origin + n <= polynomial->low) {
    return coefficient(m, polynomial, origin + n);
  }
  if (origin >= polynomial->high || place.from == 0) {
    return coefficient(m, polynomial, origin);
  }
  const double odds = place.from / place.to;
  const double against = place.to / place.from;
  const int64_t mode = mrm_min((int64_t)((double)(n + 1) / (1 + against)), n);
  double total = 1;
  double sum = coefficient(m, polynomial, origin + mode);
  double term = 1;
  for (int64_t j = mode; j < n && term > m->cut; j++) {
    term *= odds * (double)(n - j) / (double)(j + 1);
    total += term;
    sum += term * coefficient(m, polynomial, origin + j + 1);
  }
  term = 1;
  for (int64_t j = mode; j > 0 && term > m->cut; j--) {
    term *= against * (double)j / (double)(n - j + 1);
    total += term;
    sum += term * coefficient(m, polynomial, origin + j - 1);
  }
  return sum / total;
}

static double place_of(const mrm_conditional *m,
                       const mrm_polynomial *polynomial, int64_t rank,
                       double t) {
  return fma(m->chain->rate[rank], t, polynomial->total.value.hi) +
         polynomial->total.value.lo;
}

static double tail_at(const mrm_conditional *m,
                      const mrm_polynomial *polynomial, mrm_place place,
                      double t, double *atom) {
  double sum = slots_at(m, polynomial, place);
  for (int64_t a = polynomial->atom; a < polynomial->atom + polynomial->atoms;
       a++) {
    const int64_t rank = m->atom[a].rank;
    sum +=
        (rank < place.below) == (m->tail == MRM_AT_MOST) ? m->atom[a].mass : 0;
    if (atom != NULL && place.moved && place.from == 0 &&
        rank == place.below - 1) {
      *atom = place_of(m, polynomial, rank, t);
    }
  }
  return sum;
}

// If the window misses the interval of the place, slots_at stops at the knot
// between them, and all the mass goes the rest of the way.
static double excess_at(const mrm_conditional *m,
                        const mrm_polynomial *polynomial, mrm_place place,
                        double t) {
  const int64_t n = polynomial->step + 1;
  double sum = t * slots_at(m, polynomial, place);
  if (m->tail == MRM_AT_MOST && (place.below - 1) * n >= polynomial->high) {
    sum += polynomial->mass * place.from;
  } else if (m->tail == MRM_ABOVE && place.below * n <= polynomial->low) {
    sum += polynomial->mass * place.to;
  }
  for (int64_t a = polynomial->atom; a < polynomial->atom + polynomial->atoms;
       a++) {
    sum += m->atom[a].mass *
           mrm_place_excess(m->chain, place, t, m->tail, m->atom[a].rank);
  }
  return sum;
}

double mrm_conditional_at(const mrm_conditional *m, const mrm_instant *at,
                          double y, double *atom) {
  mrm_dd total = dd_of(0);
  for (int64_t s = at->begin; s < at->end; s++) {
    const mrm_polynomial *polynomial = m->polynomial + s;
    const mrm_place place =
        mrm_place_level(m->chain, polynomial->total, at->t, y, m->excess);
    const double sum = m->excess ? excess_at(m, polynomial, place, at->t)
                                 : tail_at(m, polynomial, place, at->t, atom);
    total =
        dd_add(total, dd_of(at->weight[polynomial->step - at->first] * sum));
  }
  return total.hi;
}

mrm_status mrm_conditional_atoms(mrm_context *ctx, const mrm_conditional *m,
                                 const mrm_instant *at, double **table,
                                 int64_t *count) {
  double *row = NULL;
  int64_t rows = 0;
  MRM_NEW(ctx, row, 2 * m->atoms);
  for (int64_t s = at->begin; s < at->end; s++) {
    const mrm_polynomial *polynomial = m->polynomial + s;
    for (int64_t a = polynomial->atom; a < polynomial->atom + polynomial->atoms;
         a++) {
      row[2 * rows] = place_of(m, polynomial, m->atom[a].rank, at->t);
      row[2 * rows++ + 1] =
          at->weight[polynomial->step - at->first] * m->atom[a].mass;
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
