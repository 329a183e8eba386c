// SPDX-License-Identifier: GPL-3.0-or-later

// averaged = __mrm_write__ (options, m, job) writes the model to the cell
// job.files in job.format.  job.names is empty or names the states; job.labels
// and job.variables are matrices whose columns job.label_names and
// job.variable_names name.  The result has the number of states whose impulses
// were averaged, and the first of them.

#include "formats/write.h"
#include "mex/support/gateway.h"

static mrm_status get_strings(mrm_context *ctx, const mxArray *job,
                              const char *field, const char ***strings,
                              int64_t *count) {
  const mxArray *cell = mrm_field(job, field);
  if (cell == NULL || !mxIsCell(cell)) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "%s must be a cell", field);
  }
  *count = (int64_t)mxGetNumberOfElements(cell);
  size_t bytes = 0;
  for (int64_t i = 0; i < *count; i++) {
    const mxArray *item = mxGetCell(cell, i);
    if (item == NULL || !mxIsChar(item)) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "%s must hold strings", field);
    }
    bytes += mxGetNumberOfElements(item) + 1;
    mrm_work(ctx, 64);
  }
  char *text = NULL;
  MRM_ZEROS(ctx, text, bytes);
  MRM_NEW(ctx, *strings, *count);
  for (int64_t i = 0; i < *count; i++) {
    const mxArray *item = mxGetCell(cell, i);
    const size_t room = mxGetNumberOfElements(item) + 1;
    (void)mxGetString(item, text, (mwSize)room);
    (*strings)[i] = text;
    text += room;
    mrm_work(ctx, 64);
  }
  return MRM_OK;
}

static mrm_status get_columns(mrm_context *ctx, const mxArray *job,
                              const char *values, const char *names, int64_t n,
                              mrm_write_columns *columns) {
  MRM_TRY(get_strings(ctx, job, names, &columns->name, &columns->count));
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(job, values), values,
                          n * columns->count, &columns->value));
  return mrm_check_reward(ctx, columns->value, n * columns->count);
}

static mrm_status get_job(mrm_context *ctx, const mxArray *const in[],
                          int64_t least_files, mrm_write_job *job) {
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &job->model));
  const int64_t n = job->model.n;
  MRM_TRY(get_columns(ctx, in[2], "labels", "label_names", n, &job->labels));
  MRM_TRY(get_columns(ctx, in[2], "variables", "variable_names", n,
                      &job->variables));
  int64_t names = 0;
  int64_t files = 0;
  const char **file = NULL;
  MRM_TRY(get_strings(ctx, in[2], "names", &job->names, &names));
  MRM_TRY(get_strings(ctx, in[2], "files", &file, &files));
  if ((names != 0 && names != n) || files < least_files ||
      files > mrm_written_files) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "wrong number of names or files");
  }
  job->names = names == 0 ? NULL : job->names;
  for (int64_t i = 0; i < files; i++) {
    job->file[i] = file[i];
  }
  return MRM_OK;
}

static mrm_status write_model(mrm_context *ctx, const mxArray *const in[],
                              mxArray *out[]) {
  const bool prism = mrm_field_is(in[2], "format", "prism");
  const bool mrmc = mrm_field_is(in[2], "format", "mrmc");
  const bool drn = mrm_field_is(in[2], "format", "drn");
  const bool tsv = mrm_field_is(in[2], "format", "tsv");
  if (!(prism || mrmc || drn || tsv || mrm_field_is(in[2], "format", "csv"))) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "unknown format");
  }
  mrm_write_job job = {0};
  MRM_TRY(get_job(ctx, in, prism || mrmc ? mrm_written_variables : 1, &job));
  MRM_TRY(mrm_arcs_build(ctx, &job.model, &job.arcs));
  MRM_TRY(mrm_output_new(ctx, &job.out));
  MRM_TRY(prism  ? mrm_write_prism(&job)
          : mrmc ? mrm_write_mrmc(&job)
          : drn  ? mrm_write_drn(&job)
                 : mrm_write_table(&job, tsv ? '\t' : ','));
  MRM_TRY(mrm_output_commit(job.out));
  mrm_put_number(&out[0], "count", (double)job.averaged);
  mrm_put_number(&out[0], "first", (double)job.first_averaged + 1);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(write_model, 3, nlhs, plhs, nrhs, prhs);
}
