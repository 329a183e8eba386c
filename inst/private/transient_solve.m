## SPDX-License-Identifier: GPL-3.0-or-later

## The state probabilities of a Markov model at the times T or, unless W is
## empty, their products with its columns, which lie in [0, 1].

function [P, info] = transient_solve (options, m, t, W)
  solvers = {@uniformize, @transient_by_doubling, @transient_by_laplace};
  [P, info] = method_for_moments (solvers, 0, options, m, t, W);
endfunction

function [P, info, met] = uniformize (options, m, t, W)
  [P, info] = __mrm_transient__ (options, m, t, W);
  met = ! (isfield (info, "unmixed") || any (info.error(:) > options.tol));
endfunction
