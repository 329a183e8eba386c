## SPDX-License-Identifier: GPL-3.0-or-later

## The state at completion, by the Laplace transform in the work.

function [P, info, met] = completion_state_by_laplace (options, m, w)
  [w, random] = laplace_work (options, w);
  ## This checks the request, and gives the results for no work.
  options.errors = true;
  [P, first] = __mrm_completion_state__ (options, m, zeros (size (w)));
  sys = laplace_system (options, m, m.reward, 0, []);
  [P, info, met] = laplace_probabilities (sys, w, P, first.error, random);
  info.finite = first.finite;
  info.finite(w > 0,1,sys.doomed) = min (sum (P(w > 0,:,sys.doomed), 2), 1);
endfunction
