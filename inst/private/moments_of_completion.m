## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_moments for a Markov model.  MET says whether the tolerance
## was met.

function [C, info, met] = moments_of_completion (options, m, w, k)
  [C, bound, info, met] = __mrm_duration__ (options, m, w, k);
  info.error = bound;
  info.certified = true;
endfunction
