// SPDX-License-Identifier: GPL-3.0-or-later

// A table from which the model comes back whole: a row for each state, which
// fixes their order; the transitions that pay, as the model lists them; and
// the rest of each rate.

#include "formats/write.h"

#include <math.h>

#include "formats/cell.h"

// A name as a cell, with its quotes and its mark.
static void emit_name(mrm_output *out, const char *name) {
  const bool marked = mrm_cell_needs_mark(mrm_span_of(name));
  const bool quoted = marked || strpbrk(name, ",;|\"\t\r\n") != NULL;
  mrm_emit_text(out, marked ? "\"'" : quoted ? "\"" : "");
  for (; *name != '\0'; name++) {
    if (*name == '"') {
      mrm_emit_char(out, '"');
    }
    mrm_emit_char(out, *name);
  }
  mrm_emit_text(out, quoted ? "\"" : "");
}

static void emit_state(const mrm_write_job *job, int64_t state, char after) {
  if (job->names == NULL) {
    mrm_emit_whole(job->out, state + 1, after);
  } else {
    emit_name(job->out, job->names[state]);
    mrm_emit_char(job->out, after);
  }
}

static void emit_transition(const mrm_write_job *job, int64_t from, int64_t to,
                            double rate, double impulse, char separator) {
  emit_state(job, from, separator);
  emit_state(job, to, separator);
  mrm_emit_real(job->out, rate, separator);
  if (impulse != 0) {
    mrm_emit_real(job->out, impulse, separator);
  } else {
    mrm_emit_char(job->out, separator);
  }
  mrm_emit_char(job->out, separator);
  mrm_emit_char(job->out, '\n');
}

// The rates, added in the order of the file, must give the arc's own.  The
// difference can miss that by a tie in rounding, and then a second row follows.
static void emit_unpaid(const mrm_write_job *job, int64_t from, int64_t a,
                        char separator) {
  const mrm_arcs *arcs = &job->arcs;
  const double total = arcs->rate[a];
  double sum = arcs->paid_rate == NULL ? 0 : arcs->paid_rate[a];
  while (sum < total) {
    double rest = total - sum;
    if (sum + rest > total) {
      rest = nextafter(rest, 0);
    }
    emit_transition(job, from, arcs->to[a], rest, 0, separator);
    sum += rest;
  }
}

static bool names_are_ascii(const mrm_write_job *job) {
  for (int64_t i = 0; job->names != NULL && i < job->model.n; i++) {
    for (const char *at = job->names[i]; *at != '\0'; at++) {
      if ((unsigned char)*at > 127) {
        return false;
      }
    }
  }
  return true;
}

mrm_status mrm_write_table(mrm_write_job *job, char separator) {
  mrm_output *out = job->out;
  const mrm_markov *model = &job->model;
  MRM_TRY(mrm_output_begin(out, job->file[mrm_written_transitions]));
  // Without a byte-order mark, Excel takes UTF-8 for a code page.
  mrm_emit_text(out, names_are_ascii(job) ? "" : "\xEF\xBB\xBF");
  for (const char *at = "from,to,rate,impulse,reward,initial\n"; *at != '\0';
       at++) {
    mrm_emit_char(out, (char)(*at == ',' ? separator : *at));
  }
  const char gap[] = {separator, separator, separator, '\0'};
  for (int64_t i = 0; i < model->n; i++) {
    emit_state(job, i, separator);
    mrm_emit_text(out, gap);
    mrm_emit_real(out, model->reward[i], separator);
    // Tabs leave the decimal mark of 1.125 in doubt; the start now shows it.
    const double start = mrm_start_weight(&model->start, i);
    if (start == 1 && separator == '\t') {
      mrm_emit_text(out, "1.0\n");
    } else {
      mrm_emit_real(out, start, '\n');
    }
  }
  const mrm_impulses *impulses = &model->impulses;
  for (int64_t k = 0; k < impulses->count; k++) {
    if (mrm_pays(impulses, k)) {
      emit_transition(job, (int64_t)impulses->from[k] - 1,
                      (int64_t)impulses->to[k] - 1, impulses->rate[k],
                      impulses->amount[k], separator);
    }
  }
  for (int64_t i = 0; i < model->n; i++) {
    out->ctx->fraction = (double)i / (double)model->n;
    for (int64_t a = job->arcs.start[i]; a < job->arcs.start[i + 1]; a++) {
      emit_unpaid(job, i, a, separator);
    }
  }
  return mrm_output_end(out);
}
