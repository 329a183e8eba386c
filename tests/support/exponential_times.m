## SPDX-License-Identifier: GPL-3.0-or-later

## expm (A) * x by Taylor series, in pieces of norm at most 2.  Unlike expm, it
## suits large sparse matrices and keeps the zeros that the graph implies.

function x = exponential_times (A, x)
  pieces = ceil (norm (A, Inf) / 2);
  for piece = 1:pieces
    term = x;
    for j = 1:25
      term = A * term / (pieces * j);
      x += term;
    endfor
  endfor
endfunction
