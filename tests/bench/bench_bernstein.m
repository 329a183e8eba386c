## SPDX-License-Identifier: GPL-3.0-or-later

## The method "bernstein" against a vectorised Octave script.

function met = bench_bernstein (scale)
  m = grid_model (round (10 * cbrt (scale)));
  m.reward = mod ((1:rows (m.Q))' * 7, 10);
  t = 200;
  y = linspace (0, 9 * t, 202)(2:end-1);
  solver = @(y) mrm_cdf (m, t, y, "method", "bernstein", "threads", 2,
                         "progress", false);
  [seconds, F] = best_times ({@() plain_bernstein(m, t, y), @() solver(y), ...
                              @() solver(y(100))});
  assert (F{2}, F{1}, 1e-9);
  met(1) = report_ratio ("10 rates, qt = 200", seconds(1) / seconds(2), ">=",
                         10, "%d states: script %.3g s, mrm_cdf %.3g s",
                         rows (m.Q), seconds(1:2));
  met(2) = report_ratio ("200 levels over one", seconds(2) / seconds(3), "<=",
                         1.2, "%.3g s and %.3g s", seconds(2:3));
endfunction
