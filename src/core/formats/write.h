// SPDX-License-Identifier: GPL-3.0-or-later

// Writes a checked Markov model in the formats of other tools.

#ifndef MRM_FORMATS_WRITE_H
#define MRM_FORMATS_WRITE_H

#include "formats/arcs.h"
#include "formats/output.h"

// Named columns of n numbers each.
typedef struct {
  int64_t count;
  const char **name;
  const double *value;
} mrm_write_columns;

// The files of PRISM and MRMC, in order.  The other formats have only the
// first.
enum {
  mrm_written_transitions,
  mrm_written_labels,
  mrm_written_rewards,
  mrm_written_impulses,
  mrm_written_variables,
  mrm_written_files
};

typedef struct {
  mrm_markov model;
  mrm_arcs arcs;
  mrm_write_columns labels; // "init" among them
  mrm_write_columns variables;
  const char **names;                  // n, distinct; or NULL
  const char *file[mrm_written_files]; // the variables' may be NULL
  mrm_output *out;

  // Set by the writer: the states whose impulses it had to average.
  int64_t averaged, first_averaged;
} mrm_write_job;

mrm_status mrm_write_prism(mrm_write_job *job);
mrm_status mrm_write_mrmc(mrm_write_job *job);
mrm_status mrm_write_drn(mrm_write_job *job);
mrm_status mrm_write_table(mrm_write_job *job, char separator);

static inline void mrm_write_averaged(mrm_write_job *job, int64_t state) {
  if (job->averaged++ == 0) {
    job->first_averaged = state;
  }
}

#endif
