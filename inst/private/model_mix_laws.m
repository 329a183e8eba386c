## SPDX-License-Identifier: GPL-3.0-or-later

## Laws by jump for a model in which row k of the sparse R holds the jumps that
## STATE(k) makes after a stay of law LAW(k); STATE ascends.  A jump that occurs
## in several rows gets the mixture of their laws, which is added to LAWS.

function [laws, index] = model_mix_laws (laws, R, state, law)
  n = columns (R);
  ## The entries come by column and then by row, so a jump's are adjacent.
  [row, to, p] = find (R);
  from = state(row);
  part = law(row);
  first = find ([true; diff(from) | diff(to)]);
  count = diff ([first; numel(row) + 1]);
  number = part(first);

  for k = unique (count(count > 1))'
    jumps = find (count == k);
    at = first(jumps) + (0:k-1);
    weights = reshape (p(at), size (at));
    mixtures = [reshape(part(at), size (at)), weights ./ sum(weights, 2)];
    [mixtures, ~, which] = unique (mixtures, "rows");
    number(jumps) = numel (laws) + which;
    parts = reshape (laws(mixtures(:,1:k)), [], k);
    parameters = num2cell (num2cell (mixtures(:,k+1:end), 2));
    laws = [laws; num2cell(struct ("name", "mixture", "parameters", parameters,
                                   "parts", num2cell (parts, 2)))];
  endfor
  index = sparse (from(first), to(first), number, n, n);
endfunction
