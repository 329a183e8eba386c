## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_moments for a Markov model, by the Laplace transform in the
## work.

function [C, info, met] = completion_by_laplace (options, m, w, k)
  [w, random] = laplace_work (options, w);
  ## This checks the request, and gives the results for no work.
  [C, err, first] = __mrm_duration__ (options, m, zeros (size (w)), k);
  finite = first.finite;
  n = numel (m.reward);
  sys = laplace_system (options, m, m.reward, k, ones (n, 1));
  later = w > 0;
  [C(later,:,:), err(later,:,:), finite(later,:,:), met, nodes] = ...
    laplace_moments (sys, w(later), ones (n, 1), random);
  met = all (met);
  if (isempty (options.given))
    C(later,:,sys.doomed) = Inf;
    err(later,:,sys.doomed) = 0;
  endif
  info = laplace_info (sys, err, nodes);
  info.finite = finite;
endfunction
