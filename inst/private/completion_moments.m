## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_moments for a Markov model.  MET says whether the tolerance
## was met.

function [C, info, met] = completion_moments (options, m, w, k)
  solvers = {@uniformize, @completion_by_doubling, @completion_by_laplace};
  [C, info, met] = method_for_moments (solvers, k, options, m, w, k);
endfunction

function [C, info, met] = uniformize (options, m, w, k)
  [C, bound, info, met] = __mrm_duration__ (options, m, w, k);
  info.error = bound;
  info.certified = true;
endfunction
