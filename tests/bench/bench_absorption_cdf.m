## SPDX-License-Identifier: GPL-3.0-or-later

## A CDF of the total reward at 20 levels on 100,000 states, against a loop over
## Octave's backslash at as many nodes.  Its time is the same at each node, so
## the loop runs over eight of them and is scaled.

function met = bench_absorption_cdf (scale)
  n = 1e5 * scale;
  side = round (sqrt (n));
  met(1) = against_backslash ("strip", leaky_grid (10, round (n / 10)));
  met(2) = same_nodes ("square", leaky_grid (side, side));
endfunction

## With more fill a whole CDF takes minutes, so both sides solve 16 nodes.
function met = same_nodes (what, m)
  s = complex (7, pi * (0:15)') / 20;
  ours = @() __mrm_transform__ (struct ("threads", 2), m, ones (rows (m.Q), 1),
                                [real(s), imag(s)]);
  [seconds, results] = best_times ({ours, @() backslash_transform(m, s)});
  assert (results{1}, real (results{2}), 1e-11);
  met = report_ratio ([what, ", 16 nodes against backslash"],
                      seconds(2) / seconds(1), ">=", 3,
                      "%d states: %.3g s against %.3g s", rows (m.Q), seconds);
endfunction

function met = against_backslash (what, m)
  y = linspace (1, 40, 20);
  s = complex (7, pi * (0:5:35)') / y(10);
  count = @() nthargout (2, @mrm_cdf, m, Inf, y, "method", "laplace",
                         "threads", 2, "progress", false).steps;
  [seconds, results] = best_times ({count, @() backslash_transform(m, s)});
  [re, im] = __mrm_transform__ (struct (), m, ones (rows (m.Q), 1),
                                [real(s), imag(s)]);
  assert (complex (re, im), results{2}, 1e-11);
  seconds(2) *= results{1} / numel (s);
  met = report_ratio ([what, ", against backslash"], seconds(2) / seconds(1),
                      ">=", 3, "%d states, %d nodes: %.3g s against %.3g s",
                      rows (m.Q), results{1}, seconds);
endfunction
