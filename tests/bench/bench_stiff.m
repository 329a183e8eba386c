## SPDX-License-Identifier: GPL-3.0-or-later

## Long horizons: the steps on Castella's model, the cost of a late time over an
## early one, and the cluster over years.

function met = bench_stiff (scale)
  options = {"threads", 2, "progress", false};
  [~, info] = mrm_moments (mrm_example ("castella"), 1e5, 5, "type",
                           "normalized", "method", "stationary");
  met(1) = report_ratio ("Castella's 84,955 steps over ours",
                         84955 / info.steps,
                         ">=", 17, "%d steps at a tolerance of 1e-10",
                         info.steps);

  ## A ring with shortcuts mixes in a few dozen steps.
  n = ceil (1e6 * scale);
  rand ("state", 1);
  to = [2:n, 1, randperm(n), randperm(n), randperm(n)]';
  m = mrm_transitions ([repmat((1:n)', 4, 1), to, 0.5 + rand(4 * n, 1)],
                       rand (n, 1));
  late = @() nthargout (2, @mrm_moments, m, 1e9, 2, options{:});
  info = late ();
  mixed = info.steps / info.rate;
  seconds = best_times ({late, @() mrm_moments(m, mixed, 2, options{:})});
  met(2) = report_ratio ("t = 1e9 over the time of mixing",
                         seconds(1) / seconds(2), "<=", 1.5,
                         "%d states, %d steps, t = %.3g: %.3g s and %.3g s", n,
                         info.steps, mixed, seconds);

  m = mrm_example ("cluster", "workstations", round (64 * sqrt (scale)),
                   "measure", "below_min");
  for years = [1 10]
    start = tic ();
    [M, info] = mrm_moments (m, 8760 * years, 2, options{:});
    printf ("  cluster, %d states, %2d years: %.3g s, %d steps by %s\n",
            rows (m.Q), years, toc (start), info.steps, info.method);
    printf ("      mean %.10g, second moment %.10g\n", M);
  endfor
endfunction
