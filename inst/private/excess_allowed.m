## SPDX-License-Identifier: GPL-3.0-or-later

## The absolute error that OPTIONS.tol allows in each entry of E, a result for
## the finite times T and the levels Y.  Y is a vector with a level for each
## column of E, or has the shape of E.  E may be 0, before it is known.

function allowed = excess_allowed (options, m, t, y, E)
  if (! size_equal (y, E))
    y = y(:)';
  endif
  scale = model_reward_scale (m, t);
  allowed = options.tol * max (max (scale, abs (y)), abs (E));
endfunction
