## SPDX-License-Identifier: GPL-3.0-or-later

## The block Toeplitz matrix of the linear differential equation that the
## vectors m_j(t) / j! of the Markov model M solve, for j = 0..K.  Its block l
## places below the diagonal is the coefficient of v^l in
## Q + v diag (r) + sum over payments of rate (exp (v impulse) - 1).

function G = block_generator (m, k)
  n = rows (m.Q);
  below = @(l) spdiags (ones (k + 1, 1), -l, k + 1, k + 1);
  G = kron (below (0), m.Q) + kron (below (1), spdiags (m.reward, 0, n, n));
  paid = reshape (m.impulses, [], 4);
  for l = 1:k
    terms = paid(:,3) .* paid(:,4) .^ l / factorial (l);
    G += kron (below (l), sparse (paid(:,1), paid(:,2), terms, n, n));
  endfor
endfunction
