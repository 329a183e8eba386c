// SPDX-License-Identifier: GPL-3.0-or-later

// The limit of the state probabilities, and the long-run reward per unit time.
// docs/steady.md derives the bounds.

#ifndef MRM_STEADY_STEADY_H
#define MRM_STEADY_STEADY_H

#include "steady/job.h"

mrm_status mrm_steady(mrm_context *ctx, const mrm_process *process,
                      mrm_steady_job *job);

#endif
