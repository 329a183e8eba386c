## SPDX-License-Identifier: GPL-3.0-or-later

## The distribution on stiff and large models, each beside a simulation of about
## a second.  That is scaled to the time that it would need for an error of 1%
## in the probability nearest to 1% among the levels.  The limits in seconds are
## for two cores.

function met = bench_transform (scale)
  upper = {"tail", "upper"};
  met = [];
  for row = {3, 0.2, {}; 5, 1, {"tol", 1e-8}}'
    [count, limit, tol] = row{:};
    m = server_pairs (count, 30);
    name = sprintf ("%d pairs", count);
    met(end+1) = race ([name, ", tail"], limit, m, 8760,
                       @() mrm_cdf (m, 8760, 52 / 60, upper{:}, tol{:}));
    met(end+1) = race ([name, ", quantile"], limit, m, 8760,
                       @() 1e-3 + 0 * mrm_quantile (m, 8760, 0.999, tol{:}));
  endfor

  m = mrm_model ([-1 1; 2 -2], [1 0]);
  t = 5e8;
  y = 2 * t / 3 + sqrt (4 * t / 27) * linspace (-3, 3, 20);
  met(end+1) = race ("two states, qt = 1e9", 0.05, m, t, @() mrm_cdf (m, t, y));

  m = mrm_example ("cluster", "workstations", round (64 * sqrt (scale)),
                   "measure", "below_min");
  both = @() [mrm_cdf(m, 8760, logspace (-1, 2, 20), upper{:}, "tol", 1e-7), ...
              0 * mrm_quantile(m, 8760, [0.997 0.999 0.9999], "tol", 1e-7)];
  met(end+1) = race ("cluster, 20 levels and 3 quantiles", 10, m, 8760, both);

  m = mrm_example ("telek_racz_2");
  met(end+1) = race ("multiprocessor, 20 levels", 10, m, 100,
                     @() mrm_cdf (m, 100, linspace (200, 1500, 20), "tol",
                                  1e-6));

  tandem = mrm_example ("tandem", "capacity", ceil (255 * sqrt (scale)));
  kanban = mrm_example ("kanban", "cards", merge (scale < 1, 2, 4));
  for row = {"tandem", tandem, 10, 2; "kanban", kanban, 100, 1}'
    [name, m, t, step] = row{:};
    [seconds, M] = best_times ({@() mrm_moments(m, t, 1, "tol", 1e-6, "method",
                                                "uniformization")});
    y = round (M{1}) + step * (-9:10);
    met(end+1) = race ([name, ", 20 levels, against 20 means"], 20 * seconds, m,
                       t, @() mrm_cdf (m, t, y, "tol", 1e-6));
  endfor
endfunction

function met = race (name, limit, m, t, solve)
  [seconds, F] = best_times ({solve});
  [~, k] = min (abs (log (F{1} / 0.01)));
  p = min (F{1}(k), 1 - F{1}(k));
  ## A long horizon is simulated in part.
  part = min (1, 1e6 / (t * max (-diag (m.Q))));
  runs = 4;
  do
    runs *= 4;
    start = tic ();
    mrm_simulate (m, t * part, runs, "seed", 1);
  until (toc (start) > 0.5)
  simulated = toc (start) / (runs * part) * 1e4 / p;
  met = report_ratio (name, seconds / limit, "<=", 1,
                      "%.3g s of %.3g; simulation: %.2g s for 1%% of %.2g",
                      seconds, limit, simulated, p);
endfunction
