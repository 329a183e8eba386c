// SPDX-License-Identifier: GPL-3.0-or-later

// PRISM's explicit files and MRMC's, which differ in their headers and in the
// number of the first state.

#include "formats/write.h"

#include <math.h>

static int64_t count_nonzero(const double *x, int64_t length) {
  int64_t count = 0;
  for (int64_t i = 0; x != NULL && i < length; i++) {
    count += x[i] != 0;
  }
  return count;
}

// Lines `i j value`, for the arcs whose value is not 0.
static void emit_arcs(const mrm_write_job *job, const double *value,
                      int64_t base) {
  const mrm_arcs *arcs = &job->arcs;
  for (int64_t i = 0; value != NULL && i < job->model.n; i++) {
    job->out->ctx->fraction = (double)i / (double)job->model.n;
    for (int64_t a = arcs->start[i]; a < arcs->start[i + 1]; a++) {
      if (value[a] != 0) {
        mrm_emit_whole(job->out, i + base, ' ');
        mrm_emit_whole(job->out, arcs->to[a] + base, ' ');
        mrm_emit_real(job->out, value[a], '\n');
      }
    }
  }
}

static void emit_rewards(const mrm_write_job *job, int64_t base) {
  for (int64_t i = 0; i < job->model.n; i++) {
    if (job->model.reward[i] != 0) {
      mrm_emit_whole(job->out, i + base, ' ');
      mrm_emit_real(job->out, job->model.reward[i], '\n');
    }
  }
}

// A line for each state that has labels: PRISM's by number, MRMC's by name.
static void emit_labelled(const mrm_write_job *job, bool prism) {
  const mrm_write_columns *labels = &job->labels;
  const int64_t n = job->model.n;
  for (int64_t i = 0; i < n; i++) {
    bool begun = false;
    for (int64_t k = 0; k < labels->count; k++) {
      if (labels->value[i + k * n] == 0) {
        continue;
      }
      if (!begun) {
        mrm_emit_whole(job->out, prism ? i : i + 1, prism ? ':' : ' ');
      }
      if (begun || prism) {
        mrm_emit_char(job->out, ' ');
      }
      char number[mrm_digits_room];
      *mrm_digits_whole(number, (uint64_t)k) = '\0';
      mrm_emit_text(job->out, prism ? number : labels->name[k]);
      begun = true;
    }
    mrm_emit_text(job->out, begun ? "\n" : "");
    mrm_work(job->out->ctx, labels->count);
  }
}

static void count_averaged(mrm_write_job *job) {
  const mrm_arcs *arcs = &job->arcs;
  for (int64_t i = 0; arcs->unequal != NULL && i < job->model.n; i++) {
    if (memchr(arcs->unequal + arcs->start[i], true,
               (size_t)(arcs->start[i + 1] - arcs->start[i])) != NULL) {
      mrm_write_averaged(job, i);
    }
  }
}

static bool could_be_probabilities(const mrm_write_job *job) {
  for (int64_t i = 0; i < job->model.n; i++) {
    const double total = mrm_arcs_exit(&job->arcs, i).rate;
    if (total > 0 && fabs(total - 1) > 1e-3) {
      return false;
    }
  }
  return true;
}

static mrm_status write_variables(const mrm_write_job *job) {
  const mrm_write_columns *variables = &job->variables;
  const int64_t last = variables->count - 1;
  mrm_output *out = job->out;
  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_variables]));
  mrm_emit_char(out, '(');
  for (int64_t k = 0; k <= last; k++) {
    mrm_emit_text(out, variables->name[k]);
    mrm_emit_char(out, k < last ? ',' : ')');
  }
  mrm_emit_char(out, '\n');
  for (int64_t i = 0; i < job->model.n; i++) {
    mrm_emit_whole(out, i, ':');
    mrm_emit_char(out, '(');
    for (int64_t k = 0; k <= last; k++) {
      mrm_emit_real(out, variables->value[i + k * job->model.n],
                    k < last ? ',' : ')');
    }
    mrm_emit_char(out, '\n');
  }
  return mrm_output_end(out);
}

static void emit_prism_sizes(const mrm_write_job *job, int64_t lines) {
  mrm_emit_whole(job->out, job->model.n, ' ');
  mrm_emit_whole(job->out, lines, '\n');
}

mrm_status mrm_write_prism(mrm_write_job *job) {
  mrm_output *out = job->out;
  const int64_t arcs = job->arcs.start[job->model.n];
  count_averaged(job);

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_transitions]));
  // Older releases of PRISM lack this line, so it is left out where the numbers
  // show the type of the model.
  if (arcs > 0 && could_be_probabilities(job)) {
    mrm_emit_text(out, "# Transitions (CTMC)\n");
  }
  emit_prism_sizes(job, arcs);
  emit_arcs(job, job->arcs.rate, 0);
  MRM_TRY(mrm_output_end(out));

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_labels]));
  for (int64_t k = 0; k < job->labels.count; k++) {
    mrm_emit_whole(out, k, '=');
    mrm_emit_char(out, '"');
    mrm_emit_text(out, job->labels.name[k]);
    mrm_emit_text(out, k + 1 < job->labels.count ? "\" " : "\"\n");
  }
  emit_labelled(job, true);
  MRM_TRY(mrm_output_end(out));

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_rewards]));
  emit_prism_sizes(job, count_nonzero(job->model.reward, job->model.n));
  emit_rewards(job, 0);
  MRM_TRY(mrm_output_end(out));

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_impulses]));
  emit_prism_sizes(job, count_nonzero(job->arcs.impulse, arcs));
  emit_arcs(job, job->arcs.impulse, 0);
  MRM_TRY(mrm_output_end(out));

  return job->file[mrm_written_variables] == NULL ? MRM_OK
                                                  : write_variables(job);
}

mrm_status mrm_write_mrmc(mrm_write_job *job) {
  mrm_output *out = job->out;
  const int64_t arcs = job->arcs.start[job->model.n];
  count_averaged(job);

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_transitions]));
  mrm_emit_text(out, "STATES ");
  mrm_emit_whole(out, job->model.n, '\n');
  mrm_emit_text(out, "TRANSITIONS ");
  mrm_emit_whole(out, arcs, '\n');
  emit_arcs(job, job->arcs.rate, 1);
  MRM_TRY(mrm_output_end(out));

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_labels]));
  mrm_emit_text(out, "#DECLARATION\n");
  for (int64_t k = 0; k < job->labels.count; k++) {
    mrm_emit_text(out, job->labels.name[k]);
    mrm_emit_char(out, k + 1 < job->labels.count ? ' ' : '\n');
  }
  mrm_emit_text(out, "#END\n");
  emit_labelled(job, false);
  MRM_TRY(mrm_output_end(out));

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_rewards]));
  emit_rewards(job, 1);
  MRM_TRY(mrm_output_end(out));

  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_impulses]));
  mrm_emit_text(out, "TRANSITIONS ");
  mrm_emit_whole(out, count_nonzero(job->arcs.impulse, arcs), '\n');
  emit_arcs(job, job->arcs.impulse, 1);
  MRM_TRY(mrm_output_end(out));

  return job->file[mrm_written_variables] == NULL ? MRM_OK
                                                  : write_variables(job);
}
