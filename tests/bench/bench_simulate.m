## SPDX-License-Identifier: GPL-3.0-or-later

## Jumps per second of mrm_simulate, against a script that moves all runs at
## once, and on two threads against one.

function met = bench_simulate (scale)
  m = mrm_example ("telek_racz_2");
  runs = ceil (4e5 * scale);
  t = 50;
  solve = @(threads) nthargout (1:2, @mrm_simulate, m, t, runs, "seed", 1,
                                "threads", threads, "progress", false);
  [seconds, out] = best_times ({@() solve(1), @() solve(2), ...
                                @() plain_simulate(m, t, runs)});
  [Y, info] = out{1}{:};
  assert (mean (out{3}), mean (Y), 8 * info.standard_error);
  speed = info.steps ./ seconds / 1e6;
  met(1) = report_ratio ("one thread against a vectorised script",
                         speed(1) / speed(3), ">=", 3,
                         "%.3g against %.3g million jumps a second",
                         speed([1 3]));
  met(2) = report_ratio ("two threads against one", speed(2) / speed(1), ">=",
                         1.5, "%.3g million jumps a second", speed(2));
endfunction

## State i owns the interval from i - 1 to i of one cumulative table.
function Y = plain_simulate (m, t, runs)
  out = abs (full (diag (m.Q)));
  [to, from, rate] = find ((m.Q - diag (diag (m.Q)))');
  total = cumsum (rate ./ out(from));
  edges = [0; total(1:end-1)];
  base = cumsum (out > 0) - 1;
  state = repmat (find (m.initial, 1), runs, 1);
  left = repmat (t, runs, 1);
  Y = zeros (runs, 1);
  live = (1:runs)';
  while (! isempty (live))
    stay = rande (size (live)) ./ out(state);
    Y(live) += m.reward(state) .* min (stay, left);
    on = stay < left;
    live = live(on);
    left = left(on) - stay(on);
    state = to(lookup (edges, base(state(on)) + rand (size (live))));
  endwhile
endfunction
