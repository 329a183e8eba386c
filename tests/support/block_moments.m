## SPDX-License-Identifier: GPL-3.0-or-later

## E[Y(t)^j] for j = 1..K from every state of the Markov model M, as a
## numel (T) x K x n array, without uniformization.

function M = block_moments (m, t, k)
  n = rows (m.Q);
  G = block_generator (m, k);
  M = zeros (numel (t), k, n);
  for i = 1:numel (t)
    x = exponential_times (G * t(i), [ones(n, 1); zeros(n * k, 1)]);
    M(i,:,:) = factorial (1:k)' .* reshape (x(n+1:end), n, k)';
  endfor
endfunction
