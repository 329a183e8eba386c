// SPDX-License-Identifier: GPL-3.0-or-later

// What every gateway shares.  A gateway is called as
//
//   [...] = __mrm_job__ (options, ...)
//
// where the struct `options` may have the fields caller (the name that starts
// each message), threads, memory, progress and fail_after.  A gateway trusts
// nothing that it is given: the accessors below check class and size.
//
// For tests, fail_after is the number of an allocation that is to fail.  If it
// is Inf, none does, and their count replaces the first output.

#ifndef MRM_GATEWAY_H
#define MRM_GATEWAY_H

#include <mex.h>

#include "model/process.h"

enum { mrm_most_outputs = 8 };

// in[0] is the options.  out has mrm_most_outputs slots, whatever was asked
// for.
typedef mrm_status mrm_job(mrm_context *ctx, const mxArray *const in[],
                           mxArray *out[]);

// Runs a job of that many inputs, and turns a failure into an Octave error.
void mrm_gateway(mrm_job *job, int inputs, int nlhs, mxArray *plhs[], int nrhs,
                 const mxArray *prhs[]);

// The field of a scalar struct, or NULL.
const mxArray *mrm_field(const mxArray *parent, const char *name);

// The field if it is one real number or logical, and otherwise the fallback.
double mrm_number(const mxArray *parent, const char *name, double fallback);

bool mrm_field_is(const mxArray *parent, const char *name, const char *text);

// A full real array of `count` doubles; a negative count accepts any.
mrm_status mrm_get_doubles(mrm_context *ctx, const mxArray *array,
                           const char *name, int64_t count,
                           const double **data);

// The same for any number of finite values that are not negative.
mrm_status mrm_get_times(mrm_context *ctx, const mxArray *array,
                         const char *name, const double **t, int64_t *count);

mrm_status mrm_get_whole(mrm_context *ctx, const mxArray *array,
                         const char *name, int64_t low, int64_t high,
                         int64_t *value);

// The field tol, which must lie between 0 and 1.
mrm_status mrm_get_tolerance(mrm_context *ctx, const mxArray *options,
                             double *tol);

// A square real sparse matrix of at least one row.
mrm_status mrm_get_square(mrm_context *ctx, const mxArray *array,
                          const char *name, mrm_sparse *matrix);

// The field initial of the options (a state, a distribution or "all"), or, if
// that is empty, of the model.
mrm_status mrm_get_start(mrm_context *ctx, const mxArray *model,
                         const mxArray *options, int64_t n, mrm_start *start);

// A logical for each of n states; NULL marks them all.
mrm_status mrm_get_final(mrm_context *ctx, const mxArray *mask, int64_t n,
                         const bool **final);

// A checked view of a Markov model, with its start.
mrm_status mrm_get_markov(mrm_context *ctx, const mxArray *model,
                          const mxArray *options, mrm_markov *view);

// The same for a model of either kind.
mrm_status mrm_get_process(mrm_context *ctx, const mxArray *model,
                           const mxArray *options, mrm_process *process);

// An array of zeros, counted against the memory limit.
mrm_status mrm_put_doubles(mrm_context *ctx, int64_t rows, int64_t columns,
                           int64_t pages, mxArray **array, double **data);

// Adds a field to *parent, which is made a struct if it is NULL.
void mrm_put_field(mxArray **parent, const char *name, mxArray *value);
void mrm_put_number(mxArray **parent, const char *name, double value);
void mrm_put_flag(mxArray **parent, const char *name, bool value);

#endif
