// SPDX-License-Identifier: GPL-3.0-or-later

// Samples of the accumulated reward, one path for each run.

#ifndef MRM_SIMULATION_SIMULATE_H
#define MRM_SIMULATION_SIMULATE_H

#include "simulation/job.h"

mrm_status mrm_simulate(mrm_context *ctx, const mrm_process *process,
                        mrm_simulation *job);

#endif
