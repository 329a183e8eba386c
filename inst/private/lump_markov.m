## SPDX-License-Identifier: GPL-3.0-or-later

## The lumping L of the Markov model M, without labels, variables or names.
## States stay apart if their rows of KEYS differ.  Each block takes the rates
## of its FIRST state.

function [l, block, first] = lump_markov (options, m, keys)
  [block, kind] = __mrm_lump__ (options, m, keys);
  leads = block > [0; cummax(block(1:end-1))];
  first = find (leads);
  count = numel (first);

  [from, to, rate] = find (m.Q(first,:));
  from = from(:);
  to = block(to(:));
  l = model_new (model_with_diagonal (sparse (from, to, rate(:) .* (from != to),
                                              count, count)));
  l.reward = m.reward(first);
  l.initial = accumarray (block, m.initial', [count, 1])';

  used = kind > 0 & leads(m.impulses(:,1));
  if (any (used))
    paid = m.impulses(used,:);
    [jumps, one, which] = unique ([block(paid(:,1)), block(paid(:,2)), ...
                                   kind(used)], "rows", "first");
    l.impulses = [jumps(:,1:2), accumarray(which(:), paid(:,3)), paid(one,4)];
  endif
endfunction
