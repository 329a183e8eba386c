// SPDX-License-Identifier: GPL-3.0-or-later

// Storm's direct encoding, which has one impulse for all exits from a state.

#include "formats/write.h"

static void emit_labels(const mrm_write_job *job, int64_t state) {
  const mrm_write_columns *labels = &job->labels;
  for (int64_t k = 0; k < labels->count; k++) {
    if (labels->value[state + k * job->model.n] != 0) {
      const char *quote = strchr(labels->name[k], ' ') != NULL ? "\"" : "";
      mrm_emit_char(job->out, ' ');
      mrm_emit_text(job->out, quote);
      mrm_emit_text(job->out, labels->name[k]);
      mrm_emit_text(job->out, quote);
    }
  }
  mrm_work(job->out->ctx, labels->count);
}

static void emit_target(mrm_output *out, int64_t to, double rate) {
  mrm_emit_text(out, "\t\t");
  mrm_emit_whole(out, to, ' ');
  mrm_emit_text(out, ": ");
  mrm_emit_real(out, rate, '\n');
}

mrm_status mrm_write_drn(mrm_write_job *job) {
  mrm_output *out = job->out;
  const mrm_arcs *arcs = &job->arcs;
  const int64_t n = job->model.n;
  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_transitions]));
  mrm_emit_text(out, "@type: CTMC\n@parameters\n\n@reward_models\nreward\n"
                     "@nr_states\n");
  mrm_emit_whole(out, n, '\n');
  mrm_emit_text(out, "@nr_choices\n");
  mrm_emit_whole(out, n, '\n');
  mrm_emit_text(out, "@model\n");

  for (int64_t i = 0; i < n; i++) {
    out->ctx->fraction = (double)i / (double)n;
    const mrm_flow exit = mrm_arcs_exit(arcs, i);
    if (exit.unequal) {
      mrm_write_averaged(job, i);
    }
    // Storm wants a self-loop on a state that absorbs.
    const bool absorbs = exit.rate == 0;
    mrm_emit_text(out, "state ");
    mrm_emit_whole(out, i, ' ');
    mrm_emit_char(out, '!');
    mrm_emit_real(out, absorbs ? 1 : exit.rate, ' ');
    mrm_emit_char(out, '[');
    mrm_emit_real(out, job->model.reward[i], ']');
    emit_labels(job, i);
    mrm_emit_text(out, "\n\taction 0 [");
    mrm_emit_real(out, exit.impulse, ']');
    mrm_emit_char(out, '\n');
    if (absorbs) {
      emit_target(out, i, 1);
    }
    for (int64_t a = arcs->start[i]; a < arcs->start[i + 1]; a++) {
      emit_target(out, arcs->to[a], arcs->rate[a]);
    }
  }
  return mrm_output_end(out);
}
