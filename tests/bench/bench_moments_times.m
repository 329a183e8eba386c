## SPDX-License-Identifier: GPL-3.0-or-later

## What 100 time points cost, against the last of them alone.

function met = bench_moments_times (scale)
  met(1) = many_times ("grid", grid_model (round (100 * cbrt (scale))), 400);
  met(2) = many_times ("multiprocessor", mrm_example ("telek_racz_2"), 50);
endfunction

function met = many_times (what, m, last)
  solve = @(t) mrm_moments (m, t, 6, "threads", 2, "method", "uniformization",
                            "progress", false);
  t = linspace (last / 100, last, 100);
  [seconds, M] = best_times ({@() solve(t), @() solve(last)});
  assert (M{1}(end,:), M{2}, -2e-10);
  met = report_ratio ([what, ", 100 times against one"],
                      seconds(1) / seconds(2), "<=", 1.2,
                      "%d states: %.3g s against %.3g s", rows (m.Q), seconds);
endfunction
