## SPDX-License-Identifier: GPL-3.0-or-later

## The jumps of the checked semi-Markov model M, with one row of the sparse G
## for each pair of a state and a law that it uses, sorted by state.  STATE and
## LAW name the pair.  A state's rows sum to 1; an absorbing state has none.

function [G, state, law] = model_split_by_law (m)
  n = rows (m.P);
  total = full (sum (m.P, 2));
  moves = full (sum (m.P != 0, 2)) > full (diag (m.P) != 0);
  if (issparse (m.index))
    [from, to, p] = find (m.P);
    used = moves(from);
    from = from(used);
    to = to(used);
    count = numel (m.laws);
    law = full (m.index(from + n * (to - 1)));
    [key, ~, pair] = unique ((from - 1) * count + law - 1);
    state = floor (key(:) / count) + 1;
    law = mod (key(:), count) + 1;
    G = sparse (pair, to, p(used) ./ total(from), numel (key), n);
  else
    state = find (moves)(:);
    law = m.index(state);
    G = diag (1 ./ total(state)) * m.P(state,:);
  endif
endfunction
