## SPDX-License-Identifier: GPL-3.0-or-later

## Whole calls of mrm_moments on two threads against the plain Octave script.

function met = bench_moments (scale)
  m = grid_model (round (100 * cbrt (scale)));
  met(1) = speedup ("grid, spread start, qt = 400, 6 moments", 10,
                    m, 400, 6, "raw");
  m = mrm_example ("telek_racz_2");
  met(2) = speedup ("multiprocessor, 6 moments", 8,
                    m, [1 2 5 10 20 50], 6, "raw");
  m = mrm_example ("telek_racz_1", "states", ceil (1e6 * scale));
  met(3) = speedup ("long chain, mean and variance", 10,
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
