## SPDX-License-Identifier: GPL-3.0-or-later

## As lump_markov, for a semi-Markov model.  Its jumps are lumped as those of a
## Markov model in which each jump pays the number of its law.

function [l, block, first] = lump_semimarkov (options, m, keys)
  __mrm_check__ (options, m);
  n = numel (m.reward);
  [G, state, law] = model_split_by_law (m);
  law = first_equal_law (m.laws, law);
  [pair, to, p] = find (G);
  T = [state(pair)(:), to(:), p(:), law(pair)(:)];
  jumps = model_new (model_with_diagonal (sparse (T(:,1), T(:,2), T(:,3), n,
                                                  n)));
  jumps.impulses = T;
  jumps.reward = m.reward;
  jumps.initial = m.initial;
  stretch = zeros (n, 1);
  stretch(state) = m.stretch(state);
  options.amount_tol = 0;
  [jumps, block, first] = lump_markov (options, jumps, [keys, stretch]);

  T = jumps.impulses;
  count = numel (first);
  l = m;
  l.reward = jumps.reward;
  l.initial = jumps.initial;
  l.stretch = m.stretch(first);
  l.P = sparse (T(:,1), T(:,2), T(:,3), count, count);
  [pairs, ~, pair] = unique (T(:,[1 4]), "rows");
  if (all (diff (pairs(:,1))))
    l.index = zeros (count, 1);
    l.index(T(:,1)) = T(:,4);
  else
    R = sparse (pair, T(:,2), T(:,3), rows (pairs), count);
    [l.laws, l.index] = model_mix_laws (m.laws, R, pairs(:,1), pairs(:,2));
  endif

  ## A block left with only a self-loop absorbs, and so earns for ever.  That is
  ## right unless its stays take no time.
  loops = T(! ismember (T(:,1), T(T(:,1) != T(:,2),1)),:);
  [distinct, ~, which] = unique (loops(:,4));
  lasts = cellfun (@(law) mrm_law (law, "moments", 1) > 0, m.laws(distinct));
  l.reward(setdiff (loops(:,1), loops(lasts(which),1))) = 0;
endfunction

## The numbers LAW, with equal entries of LAWS given the lowest of theirs.
function law = first_equal_law (laws, law)
  if (! isempty (law))
    [used, ~, which] = unique (law);
    texts = cellfun (@spell, laws(used), "UniformOutput", false);
    [~, one, same] = unique (texts, "first");
    law = used(one(same(which)))(:);
  endif
endfunction

function text = spell (law)
  numbers = cellfun (@(x) sprintf ("%.17g,", numel (x), full (double (x))),
                     law.parameters, "UniformOutput", false);
  parts = cellfun (@spell, law.parts, "UniformOutput", false);
  text = [law.name, "(", numbers{:}, parts{:}, ")"];
endfunction
