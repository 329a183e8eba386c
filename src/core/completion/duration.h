// SPDX-License-Identifier: GPL-3.0-or-later

// Moments of the time that it takes to earn an amount of work.

#ifndef MRM_COMPLETION_DURATION_H
#define MRM_COMPLETION_DURATION_H

#include "moments/moments.h"

// job->t holds the amounts, and job->finite must be zeros.  With a law, the one
// amount is its mean.  Unless given_finite, the moments of a job that may never
// finish are infinite.
mrm_status mrm_duration(mrm_context *ctx, const mrm_markov *model,
                        bool given_finite, mrm_moment_job *job);

#endif
