## SPDX-License-Identifier: GPL-3.0-or-later

## E[Y(t)^j] for j = 1..K from every state of the Markov model M, as a
## numel (T) x K x n array, without uniformization.
##
## The vectors m_j(t) / j! solve a linear differential equation whose matrix is
## block Toeplitz.  Its block l places below the diagonal is the coefficient of
## v^l in Q + v diag (r) + sum over payments of rate (exp (v impulse) - 1).

function M = block_moments (m, t, k)
  n = rows (m.Q);
  below = @(l) spdiags (ones (k + 1, 1), -l, k + 1, k + 1);
  G = kron (below (0), m.Q) + kron (below (1), spdiags (m.reward, 0, n, n));
  paid = reshape (m.impulses, [], 4);
  for l = 1:k
    terms = paid(:,3) .* paid(:,4) .^ l / factorial (l);
    G += kron (below (l), sparse (paid(:,1), paid(:,2), terms, n, n));
  endfor

  M = zeros (numel (t), k, n);
  for i = 1:numel (t)
    x = exponential_times (G * t(i), [ones(n, 1); zeros(n * k, 1)]);
    M(i,:,:) = factorial (1:k)' .* reshape (x(n+1:end), n, k)';
  endfor
endfunction
