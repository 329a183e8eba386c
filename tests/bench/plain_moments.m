## SPDX-License-Identifier: GPL-3.0-or-later

## The baseline: raw moments 1..K by Telek and Racz's recursion in plain Octave,
## for non-negative reward rates and no impulses.  Like mrm_moments, it stops
## when the bound (t max r)^k P(Poisson (qt) >= steps - k) on the remainder is
## below 1e-10 of every sum.

function M = plain_moments (m, t, K)
  t = t(:);
  n = rows (m.Q);
  q = full (max (-diag (m.Q)));
  ## Octave multiplies by a transposed sparse matrix without forming it, and
  ## that is its fastest product.
  At = (speye (n) + m.Q / q)';
  d = m.reward / q;
  alpha = full (m.initial);
  if (nnz (alpha) < n / 10)
    alpha = sparse (alpha);
  endif

  last = ceil (q * max (t) + 20 * sqrt (q * max (t)) + 200);
  weight = exp (log (q * t) * (0:last) - q * t - gammaln (1:last+1));
  tail = fliplr (cumsum (fliplr (weight), 2));
  largest = (t * max (m.reward)) .^ (1:K);
  factor = factorial (1:K);

  U = repmat ({zeros(n, 1)}, 1, K);
  u = zeros (1, K);
  M = zeros (numel (t), K);
  for i = 1:last
    for k = K:-1:2
      U{k} = At' * U{k} + d .* U{k-1};
      u(k) = alpha * U{k};
    endfor
    U{1} = At' * U{1} + d;
    u(1) = alpha * U{1};
    M += weight(:,i+1) * (factor .* u);
    if (i >= K && all ((largest .* tail(:,i+2-(1:K)) <= 1e-10 * M)(:)))
      break;
    endif
  endfor
endfunction
