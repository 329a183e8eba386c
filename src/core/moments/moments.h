// SPDX-License-Identifier: GPL-3.0-or-later

// Moments of the reward accumulated by finite times, by uniformization.

#ifndef MRM_MOMENTS_MOMENTS_H
#define MRM_MOMENTS_MOMENTS_H

#include "moments/job.h"

mrm_status mrm_moments(mrm_context *ctx, const mrm_markov *model,
                       mrm_moment_job *job);

#endif
