## SPDX-License-Identifier: GPL-3.0-or-later

## Page s of the result is the sum of WEIGHTS(s,i) times page i of X.  WEIGHTS
## is sparse, so a page that is not finite spoils only those that use it.

function y = solve_mix_starts (x, weights)
  [height, width, pages] = size (x);
  y = reshape (full (reshape (x, height * width, pages) * weights'),
               height, width, rows (weights));
endfunction
