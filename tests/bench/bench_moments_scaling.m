## SPDX-License-Identifier: GPL-3.0-or-later

## The time of a step on ten million states against one million: whole calls
## with 6 moments and qt = 400, divided by their steps.  Needs about 6 GB.

function met = bench_moments_scaling (scale)
  [small, small_states] = step_time (round (100 * cbrt (scale)));
  [large, large_states] = step_time (ceil (100 * cbrt (10 * scale)));
  met = report_ratio ("grid, a step on ten times the states", large / small,
                      "<=", 15, "%.3g ms on %d states, %.3g ms on %d",
                      1e3 * large, large_states, 1e3 * small, small_states);
endfunction

function [seconds, n] = step_time (side)
  m = grid_model (side);
  n = rows (m.Q);
  call = @() nthargout (2, @mrm_moments, m, 400, 6, "threads", 2,
                        "method", "uniformization", "progress", false);
  [seconds, info] = best_times ({call});
  assert (info{1}.states, n);
  seconds /= info{1}.steps;
endfunction
