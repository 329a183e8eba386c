## SPDX-License-Identifier: GPL-3.0-or-later

## Invert the transform F at the row of times T from 2 N real nodes, by the
## Gaver-Stehfest formula.

function f = invert_stehfest (F, t, n)
  k = 1:2*n;
  j = (1:n)';
  terms = j .^ (n + 1) .* bincoeff (n, j) .* bincoeff (2 * j, j) ...
          .* bincoeff (j + 0 * k, min (max (k - j, 0), j)) ...
          .* (k >= j & k <= 2 * j);
  weights = (-1) .^ (n + k) .* sum (terms, 1) / factorial (n);
  f = real (weights * F (k' * log (2) ./ t)) * log (2) ./ t;
endfunction
