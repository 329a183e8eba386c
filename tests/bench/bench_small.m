## SPDX-License-Identifier: GPL-3.0-or-later

## Small models: the cost of a call, and the queueing package's mean.

function met = bench_small (~)
  m = mrm_model ([-1 1; 2 -2], [1 0]);
  seconds = best_times ({@() repeat(@() mrm_moments (m, 10, 2), 200)}) / 200;
  met = report_ratio ("a millisecond over a two-state call", 1e-3 / seconds,
                      ">=", 1, "%.3g ms", 1e3 * seconds);
  if (isempty (pkg ("list", "queueing")))
    printf ("  the queueing package is absent, so skipped\n");
    return;
  endif
  pkg ("load", "queueing");
  for model = {m, mrm_example("tandem", "capacity", 5), ...
               mrm_example("cluster", "workstations", 2)}
    m = model{1};
    Q = full (m.Q);
    [seconds, M] = best_times ({@() ctmcexps(Q, 10, m.initial) * m.reward, ...
                                @() mrm_moments(m, 10, 1)});
    assert (M{1}, M{2}, -1e-7);
    met(end+1) = report_ratio (sprintf ("queueing, %d states", rows (Q)),
                               seconds(1) / seconds(2), ">=", 1,
                               "ctmcexps %.3g s, ours %.3g s", seconds);
  endfor
endfunction

function result = repeat (call, count)
  for i = 1:count
    result = call ();
  endfor
endfunction
