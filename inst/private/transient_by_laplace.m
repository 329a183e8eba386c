## SPDX-License-Identifier: GPL-3.0-or-later

## transient_solve by the Laplace transform in time.

function [P, info, met] = transient_by_laplace (options, m, t, W)
  ## This checks the request, and gives the results at t = 0.
  options.errors = true;
  [P, first] = __mrm_transient__ (options, m, zeros (size (t)), W);
  sys = laplace_system (options, m, ones (size (m.reward)), 0, W);
  [P, info, met] = laplace_probabilities (sys, t, P, first.error, false);
endfunction
