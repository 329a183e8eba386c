## SPDX-License-Identifier: GPL-3.0-or-later

## About the nanoseconds that doubling takes for N reachable states, the order K
## (0 for probabilities), STEPS = q max(t) and this many TIMES.  It is Inf for a
## model that is too large.

function cost = doubling_cost (n, k, steps, times)
  ## A generator in double-double and two squares.
  bytes = 32 * (k + 2) * n ^ 2;
  if (n > 2500 || bytes > 4e9)
    cost = Inf;
    return;
  endif
  squarings = 4 + min (log2 (max (steps, n + k)), 2100);
  products = (k + 1) * (k + 2) / 2;
  square = products * (50 + 0.05 * n ^ 3) + 10 * (k + 1) * n ^ 2;
  vector = products * (50 + 0.3 * n ^ 2);
  cost = (1e5 + (squarings + 4) * square
          + times * (11 + min (squarings, 53) / 2) * vector);
endfunction
