## SPDX-License-Identifier: GPL-3.0-or-later

## Each row is the binomial mean of the later half of the first m partial sums,
## as weights on the terms, for orders m from n down to 2n/3.

function W = invert_euler_weights (n)
  persistent last = [];
  if (columns (last) != n)
    last = zeros (5, n);
    orders = round (n * (12:-1:8) / 12);
    for i = 1:5
      m = floor (orders(i) / 2);
      logs = -gammaln (1:m+1) - gammaln (m+1:-1:1);
      binomial = exp (logs - max (logs));
      tail = cumsum (binomial)(end:-1:1);
      last(i,1:orders(i)) = [ones(1, orders(i) - m - 1), tail / tail(1)];
    endfor
  endif
  W = last;
endfunction
