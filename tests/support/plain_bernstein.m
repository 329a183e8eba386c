## SPDX-License-Identifier: GPL-3.0-or-later

## P(Y(t) <= y) for a model without impulses, by Sericola's recursion (2000) as
## he gives it: backward, for every state, with nothing dropped.  Page h of b
## has a row for each k and a column for each state; `filter` runs along k.

function F = plain_bernstein (m, t, y)
  [v, ~, rank] = unique (m.reward);
  top = numel (v) - 1;
  q = max (-diag (m.Q));
  P = (speye (rows (m.Q)) + m.Q / q)';
  members = arrayfun (@(j) find (rank == j), 1:top+1, "UniformOutput", false);
  interval = min (max (lookup (v * t, y), 1), top);
  x = (y / t - v(interval)') ./ diff (v)(interval)';
  b = arrayfun (@(h) double (rank' > h), 1:top, "UniformOutput", false);
  above = zeros (size (y));
  for n = 0:ceil (q * t + 7 * sqrt (q * t) + 10)
    if (n > 0)
      z = cellfun (@(b) b * P, b, "UniformOutput", false);
      b(:) = zeros (n + 1, rows (P));
      for j = 1:top+1
        s = members{j};
        edge = ones (1, numel (s));
        for h = 1:j-1
          w = (v(h+1) - v(h)) / (v(j) - v(h));
          b{h}(:,s) = filter (1, [1, w-1], [edge; w * z{h}(:,s)]);
          edge = b{h}(end,s);
        endfor
        edge = zeros (1, numel (s));
        for h = top:-1:j
          w = (v(h+1) - v(h)) / (v(h+1) - v(j));
          b{h}(end:-1:1,s) = filter (1, [1, w-1], [edge; w * z{h}(end:-1:1,s)]);
          edge = b{h}(1,s);
        endfor
      endfor
    endif
    k = (0:n)';
    weight = exp (n * log (q * t) - q * t - gammaln (k + 1)
                  - gammaln (n - k + 1)) .* x .^ k .* (1 - x) .^ (n - k);
    c = cell2mat (cellfun (@(b) b * m.initial', b, "UniformOutput", false));
    above += sum (weight .* c(:,interval), 1);
  endfor
  F = 1 - above;
endfunction
