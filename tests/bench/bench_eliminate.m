## SPDX-License-Identifier: GPL-3.0-or-later

## Whole calls of mrm_eliminate: a million zero-reward states against 100,000,
## and 100,000 against Octave's sparse solve; then a grid that is one loop.

function met = bench_eliminate (scale)
  count = 1000 * ceil (100 * scale);
  met = [layers("acyclic", count, false), ...
         layers("loops of ten", count, true), ...
         one_loop(round (300 * sqrt (scale)))];
endfunction

function met = layers (name, count, loops)
  small = layered_model (count, loops);
  large = layered_model (10 * count, loops);
  [seconds, results] = best_times ({@() eliminate(small), ...
                                    @() eliminate(large), plain_solve(small)});
  assert_same (results{1}, results{3});
  bytes = [counted_bytes(small), counted_bytes(large)];
  met(1) = report_ratio ([name, ", time on ten times the states"],
                         seconds(2) / seconds(1), "<=", 15,
                         "%.3g s on %d states, %.3g s on %d", seconds(2),
                         10 * count, seconds(1), count);
  met(2) = report_ratio ([name, ", memory on ten times the states"],
                         bytes(2) / bytes(1), "<=", 15, "%.1f MB against %.1f",
                         bytes([2 1]) / 1e6);
  met(3) = report_ratio ([name, ", speed against backslash"],
                         seconds(3) / seconds(1), ">=", 10,
                         "%.3g s against %.3g s, with %d states kept",
                         seconds([1 3]), rows (results{3}));
endfunction

## The states on two opposite sides earn.
function met = one_loop (side)
  line = spdiags (ones (side + 2, 2), [-1 1], side + 2, side + 2);
  rates = kron (line, speye (side)) ...
          + kron (speye (side + 2), line(1:side,1:side));
  m = mrm_model (rates, repelem ([1 0 1], [side, side ^ 2, side]));
  [seconds, results] = best_times ({@() eliminate(m), plain_solve(m)});
  assert_same (results{:}, -diag (m.Q)(m.reward > 0));
  met = report_ratio ("one loop, speed against backslash",
                      seconds(2) / seconds(1), ">=", 1,
                      "%.3g s against %.3g s on a %d x %d grid", seconds,
                      side, side);
endfunction

## Each earning state leads to a run of 100 that do not earn.  These step on by
## one or by ten, or leave for one of the next three earning states.  With
## LOOPS, every tenth also steps back by nine.  All exit rates are 1.
function m = layered_model (count, loops)
  runs = count / 100;
  i = (1:count)';
  run = ceil (i / 100);
  on = @(step) i(ceil ((i + step) / 100) == run);
  back = i(loops & mod (i, 10) == 0);
  from = [on(1); on(10); back; i; count + (1:runs)'];
  to = [on(1) + 1; on(10) + 10; back - 9
        count + 1 + mod(run + mod (i, 3), runs); (1:100:count)'];
  W = sparse (from, to, 1 + mod (from + 2 * to, 7));
  m = mrm_model (diag (1 ./ sum (W, 2)) * W, (1:count+runs) > count);
endfunction

function e = eliminate (m)
  e = mrm_eliminate (m, "threads", 2, "progress", false);
endfunction

## The blocks are cut out beforehand, so only the formula is timed.
function call = plain_solve (m)
  P = diag (-1 ./ diag (m.Q)) * (m.Q - diag (diag (m.Q)));
  k = m.reward > 0;
  [P00, P01, P10, P11] = deal (P(! k,! k), P(! k,k), P(k,! k), P(k,k));
  I = speye (rows (P00));
  call = @() P11 + P10 * ((I - P00) \ P01);
endfunction

function assert_same (e, P, rate = 1)
  assert (norm (e.Q - diag (rate) * (P - speye (rows (P))), Inf) < 1e-9);
endfunction

function bytes = counted_bytes (m)
  [~, ~, info] = __mrm_eliminate__ (struct ("threads", 2), m.Q, m.reward == 0,
                                    m.Q(m.reward > 0,:));
  bytes = info.memory;
endfunction
