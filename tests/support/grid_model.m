## SPDX-License-Identifier: GPL-3.0-or-later

## A walk on a cube of SIDE^3 states, with up to six transitions a state and a
## largest exit rate of 1.  The start is uniform, so every state matters.

function m = grid_model (side)
  rates = sparse (1, 1);
  reward = 0;
  for up = [1 2 3] / 15
    line = spdiags (repmat ([1/3 - up, up], side, 1), [-1 1], side, side);
    rates = kron (line, speye (rows (rates))) + kron (speye (side), rates);
    reward = reward(:) + (0:side-1) / (3 * side);
  endfor
  n = side ^ 3;
  m = mrm_model (rates, reward(:), "initial", repmat (1 / n, 1, n));
endfunction
