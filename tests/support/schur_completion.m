## SPDX-License-Identifier: GPL-3.0-or-later

## E[C(w)^j; C finite] for j = 0..K from every state of a small Markov model, as
## a numel (W) x (K + 1) x n array, without uniformization.
##
## A power series in v is a matrix polynomial in the shift S, so the transform
## exp (w R^-1 (Q1 + v - Q2 (Q4 + v)^-1 Q3)) 1 is one dense exponential.

function M = schur_completion (m, w, k)
  n = rows (m.Q);
  Q = full (m.Q);
  alive = any ((eye (n) + (Q > 0)) ^ n * (m.reward > 0), 2);
  S = diag (ones (k, 1), -1);
  G = kron (eye (k + 1), Q) + kron (S, eye (n));
  r = repmat (m.reward, k + 1, 1);
  on = r > 0;
  off = ! on & repmat (alive, k + 1, 1);
  ## Solving order by order keeps the large terms out of the small ones.
  resume = 0;
  term = Q(off(1:n),on(1:n));
  for l = 0:k
    term = -Q(off(1:n),off(1:n)) \ term;
    resume += kron (S ^ l, term);
  endfor
  A = (G(on,on) + G(on,off) * resume) ./ r(on);
  first = (1:n * (k + 1))' <= n;
  M = zeros (numel (w), k + 1, n);
  for i = 1:numel (w)
    x = zeros (size (r));
    x(on) = exponential_times (w(i) * A, double (first(on)));
    x(off) = resume * x(on);
    M(i,:,:) = factorial (0:k)' .* reshape (x, n, k + 1)';
  endfor
endfunction
