## SPDX-License-Identifier: GPL-3.0-or-later

## About the nanoseconds that "laplace" takes for the moments up to K, or for
## probabilities if K is 0, at TIMES times; Inf if the factors would not fit.

function cost = laplace_cost (options, m, k, times)
  n = numel (m.reward);
  try
    sys = laplace_system (options, m, ones (n, 1), k, ones (n, k > 0));
  catch failure;
    if (! strcmp (failure.identifier, "mrm:limit"))
      rethrow (failure);
    endif
    cost = Inf;
    return;
  end_try_catch
  nodes = 150 + 24 * log (1 + sys.states / 3);
  ## Many times are mostly close together, and then share their nodes.
  groups = min (times, 4 + 4 * log (max (times, 1)));
  cost = groups * (nodes * sys.cost + 5e6);
  if (k > 1 && strcmp (options.type, "central"))
    cost *= 1.8;
  endif
  if (sys.bytes + sys.width * (160 * times + 2000) > sys.free)
    cost = Inf;
  endif
endfunction
