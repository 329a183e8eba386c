// SPDX-License-Identifier: GPL-3.0-or-later

// The atoms of a law, as a list.

#include <stdlib.h>

#include "laws/parts.h"

// A sum of two lists of this length is still formed in full.
enum { full_length = 2048 };

typedef struct {
  double place, mass;
} atom;

typedef struct {
  atom *atoms;
  int64_t count, capacity;
} list;

typedef struct {
  mrm_context *ctx;
  int64_t most;
  bool cut;
} search;

static int by_place(const void *left, const void *right) {
  const atom *x = left;
  const atom *y = right;
  return (x->place > y->place) - (x->place < y->place);
}

static int heaviest_first(const void *left, const void *right) {
  const atom *x = left;
  const atom *y = right;
  return x->mass == y->mass ? by_place(x, y) : x->mass < y->mass ? 1 : -1;
}

static void sort(mrm_context *ctx, list *l,
                 int (*compare)(const void *, const void *)) {
  if (l->count > 1) {
    qsort(l->atoms, (size_t)l->count, sizeof *l->atoms, compare);
  }
  mrm_work(ctx, 64 * l->count + 1);
}

static mrm_status push(mrm_context *ctx, list *l, double place, double mass) {
  if (mass > 0) {
    if (l->atoms == NULL || l->count == l->capacity) {
      l->atoms =
          mrm_grow(ctx, l->atoms, &l->capacity, l->count + 1, sizeof(atom));
      if (l->atoms == NULL) {
        return MRM_LIMIT;
      }
    }
    l->atoms[l->count++] = (atom){place, mass};
  }
  mrm_work(ctx, 4);
  return MRM_OK;
}

// Merges equal places and keeps the heaviest, in falling order of mass.
static void condense(search *s, list *l) {
  sort(s->ctx, l, by_place);
  int64_t count = 0;
  for (int64_t i = 0; i < l->count;) {
    const double place = l->atoms[i].place;
    mrm_wide mass = 0;
    for (; i < l->count && l->atoms[i].place == place; i++) {
      mass += l->atoms[i].mass;
    }
    l->atoms[count++] = (atom){place, (double)mass};
  }
  l->count = count;
  sort(s->ctx, l, heaviest_first);
  s->cut = s->cut || count > s->most;
  l->count = mrm_min(count, s->most);
}

// Of too many pairs, only the heavy ones are formed: pair (i, j) of condensed
// lists is no heavier than i j others.
static mrm_status add_pairs(search *s, const list *x, const list *y,
                            list *pairs) {
  const bool all =
      (double)x->count * (double)y->count <= (double)full_length * full_length;
  const int64_t budget = mrm_max(s->most, 1 << 18);
  for (int64_t i = 0; i < x->count; i++) {
    const int64_t end = all ? y->count : mrm_min(y->count, budget / (i + 1));
    s->cut = s->cut || end < y->count;
    for (int64_t j = 0; j < end; j++) {
      MRM_TRY(push(s->ctx, pairs, x->atoms[i].place + y->atoms[j].place,
                   x->atoms[i].mass * y->atoms[j].mass));
    }
  }
  return MRM_OK;
}

static mrm_status append(search *s, const mrm_law *law, double weight, list *l);

static mrm_status append_sum(search *s, const mrm_law *law, double weight,
                             list *l) {
  list total = {0};
  MRM_TRY(push(s->ctx, &total, 0, weight));
  for (int64_t i = 0; i < law->count; i++) {
    list part = {0};
    list pairs = {0};
    MRM_TRY(append(s, &law->parts[i], 1, &part));
    condense(s, &part);
    MRM_TRY(add_pairs(s, &total, &part, &pairs));
    condense(s, &pairs);
    mrm_free(s->ctx, part.atoms);
    mrm_free(s->ctx, total.atoms);
    total = pairs;
  }
  for (int64_t i = 0; i < total.count; i++) {
    MRM_TRY(push(s->ctx, l, total.atoms[i].place, total.atoms[i].mass));
  }
  mrm_free(s->ctx, total.atoms);
  return MRM_OK;
}

static mrm_status append(search *s, const mrm_law *law, double weight,
                         list *l) {
  if (weight * law->atomic_mass == 0) {
    return MRM_OK;
  }
  switch (law->kind) {
  case MRM_LAW_DET:
    return push(s->ctx, l, law->a, weight);
  case MRM_LAW_EMPIRICAL:
    for (int64_t i = 0; i < law->count; i++) {
      MRM_TRY(push(s->ctx, l, law->values[i], weight / (double)law->count));
    }
    return MRM_OK;
  case MRM_LAW_MIXTURE:
    for (int64_t i = 0; i < law->count; i++) {
      MRM_TRY(append(s, &law->parts[i], weight * law->weights[i], l));
    }
    return MRM_OK;
  case MRM_LAW_SUM:
    return append_sum(s, law, weight, l);
  default:
    return push(s->ctx, l, 0, weight * law->zero_mass);
  }
}

mrm_status mrm_law_atoms(mrm_context *ctx, const mrm_law *law, int64_t most,
                         mrm_atoms *atoms) {
  search s = {ctx, mrm_max(most, full_length), false};
  list l = {0};
  MRM_TRY(append(&s, law, 1, &l));
  s.most = mrm_max(most, 0);
  condense(&s, &l);
  sort(ctx, &l, by_place);

  *atoms = (mrm_atoms){.count = l.count};
  MRM_NEW(ctx, atoms->place, l.count);
  MRM_NEW(ctx, atoms->mass, l.count);
  mrm_wide rest = law->atomic_mass;
  for (int64_t i = 0; i < l.count; i++) {
    atoms->place[i] = l.atoms[i].place;
    atoms->mass[i] = l.atoms[i].mass;
    rest -= l.atoms[i].mass;
  }
  atoms->dropped = s.cut ? fmax((double)rest, 0) : 0;
  mrm_free(ctx, l.atoms);
  return MRM_OK;
}
