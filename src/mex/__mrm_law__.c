// SPDX-License-Identifier: GPL-3.0-or-later

// [...] = __mrm_law__ (options, law, x) does what options.job names:
//
//   "check"      nothing, but a fault in the law is a fault in an argument
//   "summary"    rows [mean, atomic mass, mass at 0] for a cell of laws
//   "moments"    raw moments, central ones and their sizes, of orders 0 to x
//   "transform"  rows [re im] of the value and the complement at the rows of x
//   "atomic"     the same for the atomic part
//   "atoms"      places and masses of at most x atoms, and the mass dropped
//   "sample"     options.count draws, made from the uniform numbers x

#include "laws/parts.h"
#include "mex/support/gateway.h"
#include "mex/support/laws.h"

static mrm_status summary(mrm_context *ctx, const mxArray *cell,
                          mxArray *out[]) {
  const mrm_law *laws = NULL;
  int64_t n = 0;
  double *table = NULL;
  MRM_TRY(mrm_get_laws(ctx, cell, &laws, &n));
  MRM_TRY(mrm_put_doubles(ctx, n, 3, 1, &out[0], &table));
  for (int64_t i = 0; i < n; i++) {
    table[i] = laws[i].mean;
    table[i + n] = laws[i].atomic_mass;
    table[i + 2 * n] = laws[i].zero_mass;
  }
  return MRM_OK;
}

static mrm_status moments(mrm_context *ctx, const mrm_law *law,
                          const mxArray *x, mxArray *out[]) {
  int64_t order = 0;
  MRM_TRY(mrm_get_whole(ctx, x, "K", 0, MRM_MAX_ORDER, &order));
  double *rows[3];
  for (int i = 0; i < 3; i++) {
    MRM_TRY(mrm_put_doubles(ctx, 1, order + 1, 1, &out[i], &rows[i]));
  }
  mrm_law_moments(law, (int)order, rows[0]);
  mrm_law_central(law, (int)order, rows[1], rows[2]);
  return MRM_OK;
}

static mrm_status transform(mrm_context *ctx, const mrm_law *law, bool atomic,
                            const mxArray *x, mxArray *out[]) {
  const double *s = NULL;
  const int64_t n = (int64_t)mxGetNumberOfElements(x) / 2;
  MRM_TRY(mrm_get_doubles(ctx, x, "S", 2 * n, &s));
  double *tables[2];
  for (int j = 0; j < 2; j++) {
    MRM_TRY(mrm_put_doubles(ctx, n, 2, 1, &out[j], &tables[j]));
  }
  for (int64_t i = 0; i < n; i++) {
    double complex pair[2];
    (atomic ? mrm_law_atomic : mrm_law_transform)(
        law, mrm_law_complex(s[i], s[i + n]), &pair[0], &pair[1]);
    for (int j = 0; j < 2; j++) {
      tables[j][i] = creal(pair[j]);
      tables[j][i + n] = cimag(pair[j]);
    }
    mrm_work(ctx, law->cost);
  }
  return MRM_OK;
}

static mrm_status list_atoms(mrm_context *ctx, const mrm_law *law,
                             const mxArray *x, mxArray *out[]) {
  int64_t most = 0;
  mrm_atoms atoms;
  double *table = NULL;
  MRM_TRY(mrm_get_whole(ctx, x, "MOST", 1, INT32_MAX, &most));
  MRM_TRY(mrm_law_atoms(ctx, law, most, &atoms));
  MRM_TRY(mrm_put_doubles(ctx, atoms.count, 2, 1, &out[0], &table));
  for (int64_t i = 0; i < atoms.count; i++) {
    table[i] = atoms.place[i];
    table[i + atoms.count] = atoms.mass[i];
  }
  out[1] = mxCreateDoubleScalar(atoms.dropped);
  return MRM_OK;
}

typedef struct {
  mrm_context *ctx;
  const double *numbers;
  int64_t count, used;
} stream;

// Past the end, multiples of the golden ratio let the current draw finish.
static double next_uniform(void *state) {
  stream *s = state;
  const int64_t i = s->used++;
  mrm_work(s->ctx, 16);
  return i < s->count ? s->numbers[i]
                      : fmax(fmod((double)i * 0.6180339887498949, 1), 1e-9);
}

static mrm_status sample(mrm_context *ctx, const mrm_law *law,
                         const mxArray *const in[], mxArray *out[]) {
  stream s = {ctx, NULL, (int64_t)mxGetNumberOfElements(in[2]), 0};
  int64_t count = 0;
  double *draws = NULL;
  MRM_TRY(mrm_get_doubles(ctx, in[2], "U", -1, &s.numbers));
  for (int64_t i = 0; i < s.count; i++) {
    if (!(s.numbers[i] > 0 && s.numbers[i] < 1)) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "U must lie between 0 and 1");
    }
  }
  MRM_TRY(mrm_get_whole(ctx, mrm_field(in[0], "count"), "count", 0, INT32_MAX,
                        &count));
  MRM_TRY(mrm_put_doubles(ctx, count, 1, 1, &out[0], &draws));
  for (int64_t i = 0; i < count; i++) {
    draws[i] = mrm_law_sample(law, next_uniform, &s);
    if (s.used > s.count) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "U has too few numbers");
    }
    mrm_work(ctx, 1 + law->count);
  }
  return MRM_OK;
}

static mrm_status job(mrm_context *ctx, const mxArray *const in[],
                      mxArray *out[]) {
  if (mrm_field_is(in[0], "job", "summary")) {
    return summary(ctx, in[1], out);
  }
  const mrm_law *law = NULL;
  const mrm_status status = mrm_get_law(ctx, in[1], &law);
  if (mrm_field_is(in[0], "job", "check")) {
    return status == MRM_MODEL ? MRM_ARGUMENT : status;
  }
  MRM_TRY(status);
  if (mrm_field_is(in[0], "job", "moments")) {
    return moments(ctx, law, in[2], out);
  }
  const bool atomic = mrm_field_is(in[0], "job", "atomic");
  if (atomic || mrm_field_is(in[0], "job", "transform")) {
    return transform(ctx, law, atomic, in[2], out);
  }
  if (mrm_field_is(in[0], "job", "atoms")) {
    return list_atoms(ctx, law, in[2], out);
  }
  if (mrm_field_is(in[0], "job", "sample")) {
    return sample(ctx, law, in, out);
  }
  return MRM_FAIL(ctx, MRM_USAGE, "the option job names no job");
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(job, 3, nlhs, plhs, nrhs, prhs);
}
