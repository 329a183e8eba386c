## SPDX-License-Identifier: GPL-3.0-or-later

## A walk on a grid of HEIGHT x WIDTH states, each of which also leads to one
## last state that absorbs.  A third of the states earn nothing.

function m = leaky_grid (height, width)
  line = @(n, up) spdiags (repmat ([1, up], n, 1), [-1 1], n, n);
  n = height * width;
  rates = kron (line (width, 1.2), speye (height)) ...
          + kron (speye (width), line (height, 0.7));
  m = mrm_model ([rates, 0.2 * (1:n)' / n; sparse(1, n + 1)],
                 [mod(1:n, 3), 0], "initial", [ones(1, n) / n, 0]);
endfunction
