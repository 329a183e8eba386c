## SPDX-License-Identifier: GPL-3.0-or-later

## Whole calls of mrm_moments on two threads against the plain Octave script.

function met = bench_moments (scale)
  m = grid_model (round (100 * cbrt (scale)));
  met(1) = speedup ("grid, spread start, qt = 400, 6 moments", 15,
                    m, 400, 6, "raw");
  met(2) = speedup ("grid, the mean alone", 4, m, 400, 1, "raw");
  report_bandwidth (m, scale);
  m = mrm_example ("telek_racz_2");
  met(3) = speedup ("multiprocessor, 6 moments", 8,
                    m, [1 2 5 10 20 50], 6, "raw");
  m = mrm_example ("telek_racz_1", "states", ceil (1e6 * scale));
  met(4) = speedup ("long chain, mean and variance", 10,
                    m, [0.02 0.1 0.2 1 2], 2, "central");
endfunction

function met = speedup (what, target, m, t, k, type)
  solver = @() mrm_moments (m, t, k, "type", type, "threads", 2,
                            "method", "uniformization", "progress", false);
  [seconds, M] = best_times ({@() plain_moments(m, t, k), solver});
  if (strcmp (type, "central"))
    M{1}(:,2) -= M{1}(:,1) .^ 2;
  endif
  assert (M{2}, M{1}, -1e-9);
  met = report_ratio (what, seconds(1) / seconds(2), ">=", target,
                      "%d states: script %.3g s, mrm_moments %.3g s",
                      rows (m.Q), seconds);
endfunction

## The bytes that a step reads and writes, over its time, against a dot product
## of vectors far larger than the cache.  Two times cancel the cost of setting
## up.  A share above 1 means that steps found their data in the cache.
function report_bandwidth (m, scale)
  x = rand (ceil (5e7 * scale), 1);
  y = -x;
  stream = 2 * sizeof (x) / best_times ({@() x' * y});
  n = rows (m.Q);
  for k = [1 8]
    solve = @(t) nthargout (2, @mrm_moments, m, t, k, "threads", 2,
                            "method", "uniformization", "progress", false);
    [seconds, info] = best_times ({@() solve(50), @() solve(400)});
    step = diff (seconds) / (info{2}.steps - info{1}.steps);
    rate = (12 * (nnz (m.Q) - n) + (16 * k + 8) * n) / step;
    printf ("  order %d: %.3g ms a step, %.3g GB/s, %.2f of %.3g GB/s\n",
            k, 1e3 * step, rate / 1e9, rate / stream, stream / 1e9);
  endfor
endfunction
