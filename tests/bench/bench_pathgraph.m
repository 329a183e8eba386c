## SPDX-License-Identifier: GPL-3.0-or-later

## The method "pathgraph" of mrm_cdf on Qureshi and Sanders' multiprocessor.

function met = bench_pathgraph (scale)
  build = @(p, b, varargin) mrm_example ("qureshi_sanders_multiprocessor",
                                         "processors", p, "buffers", b,
                                         varargin{:});
  largest = build (30, 40, "measure", "availability");
  met = accuracy ("30 processors, 40 buffers", largest, 10, 1e-10, "pathgraph");
  m = build (5, 8);
  met(end+1) = accuracy ("5 and 8, benefit", m, 50 * sqrt (scale), 1e-8,
                         "auto");

  t = 25 * scale ^ 0.25;
  on = @(threads) @() solve (m, t, 1e-8, "pathgraph", "threads", threads);
  [seconds, info] = best_times ({on(1), on(2)});
  assert (info{1}.F, info{2}.F);
  met(end+1) = report_ratio ("two threads against one", seconds(1) / seconds(2),
                             ">=", 1.5,
                             "%.3g s and %.3g s for %d nodes, in %.0f MB",
                             seconds, info{2}.nodes, info{2}.memory / 1e6);
endfunction

## Twenty levels up to the most that can be earned.
function info = solve (m, t, tol, method, varargin)
  [F, info] = mrm_cdf (m, t, (1:20) / 20 * t * max (m.reward), "tol", tol,
                       "method", method, "progress", false, varargin{:});
  info.F = F;
endfunction

function met = accuracy (name, m, t, tol, method)
  [seconds, info] = best_times ({@() solve(m, t, tol, method)});
  info = info{1};
  met = report_ratio (sprintf ("%s, error over %g", name, tol),
                      max (info.error) / tol, "<=", 1,
                      "%.3g s by \"%s\" on %d states at t = %g, in %.0f MB",
                      seconds, info.method, rows (m.Q), t, info.memory / 1e6);
endfunction
