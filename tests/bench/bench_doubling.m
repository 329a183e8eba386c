## SPDX-License-Identifier: GPL-3.0-or-later

## Doubling: the cost of a late time over an early one, and of a squaring over
## the dense products in it.

function met = bench_doubling (scale)
  n = ceil (300 * scale ^ (1/3));
  rand ("state", 1);
  to = [2:n, 1, randperm(n), randperm(n)]';
  m = mrm_transitions ([repmat((1:n)', 3, 1), to, 10 .^ (-12 * rand(3 * n, 1))],
                       rand (n, 1));
  solve = @(t) nthargout (2, @mrm_moments, m, t, 2, "method", "doubling",
                          "progress", false);
  A = rand (n);
  seconds = best_times ({@() solve(1e20), @() solve(1e10), @() A * A});
  met(1) = report_ratio ("t = 1e20 over t = 1e10", seconds(1) / seconds(2),
                         "<=", 2.5, "%d states: %.3g s and %.3g s", n,
                         seconds(1:2));
  products = 6 * solve (1e20).steps;
  met(2) = report_ratio ("Doubling over its dense products",
                         seconds(1) / (products * seconds(3)), "<=", 2,
                         "%d products", products);
endfunction
