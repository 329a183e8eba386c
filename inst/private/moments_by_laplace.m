## SPDX-License-Identifier: GPL-3.0-or-later

## moments_finite by the Laplace transform in time.

function [M, info, met] = moments_by_laplace (options, m, t, k)
  ## This checks the request, and gives the limits at t = 0.
  [M, err] = __mrm_moments__ (options, m, zeros (size (t)), k);
  n = numel (m.reward);
  sys = laplace_system (options, m, ones (n, 1), k, ones (n, 1));
  later = t > 0;
  rate = m.reward;
  if (strcmp (options.type, "normalized") && any (rate))
    sys.model.impulses(:,4) /= max (abs (rate));
    rate /= max (abs (rate));
  endif
  [M(later,:,:), err(later,:,:), ~, met, nodes] = ...
    laplace_moments (sys, t(later), rate, false);
  met = all (met);
  info = laplace_info (sys, err, nodes);
endfunction
