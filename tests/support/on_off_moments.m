## SPDX-License-Identifier: GPL-3.0-or-later

## Closed forms for the time spent in state 1 of Q = [-1 1; 2 -2], started
## there: a row [mean, variance] for each T.  The variance cancels for T << 1.

function M = on_off_moments (t)
  t = t(:);
  e = exp (-3 * t);
  average = 2 * t / 3 - expm1 (-3 * t) / 9;
  variance = (12 * t + 6 * t .* e - 7 + 8 * e - e .^ 2) / 81;
  M = [average, variance];
endfunction
