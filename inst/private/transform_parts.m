## SPDX-License-Identifier: GPL-3.0-or-later

## Split the law of Y(T), jointly with ending in OPTIONS.final, by what the path
## has done.  Each part is found apart, so none is lost beside a larger one.
##
##   stayed at one reward rate, and paid nothing   an atom at that rate times T
##   stayed at one reward rate, and paid           atoms on a lattice from there
##   changed its reward rate                       no atoms
##
## LAW.parts has a struct for each part: a `model` whose paths that end in
## `final` are those of the part, and the `weight` of its start.  LAW.atoms has
## the rows [place mass] that need no solver.  At most LAW.loss <= GOAL is in
## neither.  Unless RELATIVE, the first kind is left within the second, if there
## is one.

function law = transform_parts (options, m, t, goal, relative)
  m.impulses(! all (m.impulses(:,3:4), 2),:) = [];
  law = struct ("parts", {{}}, "atoms", zeros (0, 2), "loss", 0, "cost", 0);
  [m, final, law, ~, entries] = trim (options, m, t, options.final, goal / 4,
                                      law);
  n = numel (m.reward);
  if (all (m.reward == m.reward(1)))
    law = add_atoms (law, m, t, final, entries, goal / 4, relative);
    return;
  endif

  [i, j, rate] = find (m.Q);
  changes = m.reward(i) != m.reward(j);
  same = ! changes & i != j;
  leaving = sparse (i(changes), j(changes), rate(changes), n, n);
  staying = sparse (i(same), j(same), rate(same), n, n);
  clear i j rate;
  stays = m.reward(m.impulses(:,1)) == m.reward(m.impulses(:,2));
  first = model_restrict (setfield (m, "impulses", m.impulses(stays,:)),
                          (1:n)', staying, sum (leaving, 2));
  [first, ~, law, index] = trim (options, first, t, [true(n, 1); false],
                                 goal / 4, law);
  count = nnz (index <= n);
  index = index(1:count);
  rest = numel (first.reward) - count;
  law = add_atoms (law, first, t, [final(index); false(rest, 1)],
                   [entries(index); zeros(rest, 1)], goal / 4, relative);
  if (isempty (law.parts) && sum (law.atoms(:,2)) <= goal / 4)
    ## The paths that keep their rate are too rare to be told from the others.
    law.loss += sum (law.atoms(:,2));
    law.atoms = zeros (0, 2);
    law.parts = {struct("model", m, "final", final, "entries", entries,
                        "weight", 1)};
  elseif (nnz (leaving) > 0)
    law.parts{end+1} = after_move (m, final, entries, index, staying, leaving,
                                   stays);
  endif
endfunction

## ENTRIES has about how often each state is entered, or Inf if that is unknown.
function [m, final, law, index, entries] = trim (options, m, t, final, goal,
                                                 law)
  n = numel (final);
  index = (1:n)';
  entries = Inf (n, 1);
  ## A smaller model is solved as soon as it is trimmed.
  if (n > 200)
    [m, index, time, loss, cost] = model_likely (options, m, t, final, goal);
    sink = zeros (numel (m.reward) - numel (index), 1);
    final = logical ([final(index); sink]);
    entries = -[time; sink] .* diag (m.Q);
    law.loss += loss;
    law.cost += cost;
  endif
endfunction

## The parts of a model M whose paths keep their reward rate, or are lost.
function law = add_atoms (law, m, t, final, entries, goal, relative)
  n = numel (m.reward);
  paying = sparse (m.impulses(:,1), m.impulses(:,2), m.impulses(:,3), n, n);
  exits = -full (diag (m.Q));
  ## A start that can neither move on nor pay has a closed form.
  onward = (m.Q > 0) * (final | exits > 0) > 0 | any (paying, 2);
  start = m.initial(:);
  alone = start > 0 & ! onward & final;
  law.atoms = [m.reward * t, start .* exp(-t * exits)](alone,:);
  open = find (start > 0 & onward);
  [rates, ~, class] = unique (m.reward(open));
  ## No path outlasts the slowest way out of its rate.
  ways_out = m.Q * ! (final | exits > 0);
  for k = 1:numel (rates)
    own = open(class == k);
    weight = sum (start(own));
    members = m.reward == rates(k) & (final | exits > 0);
    bound = weight * exp (-t * min (ways_out(members)));
    if (bound <= goal / numel (rates))
      law.loss += bound;
      continue;
    endif
    e = m;
    e.reward(:) = rates(k);
    e.initial = accumarray (own, start(own) / weight, [n, 1])';
    e.impulses = m.impulses(members(m.impulses(:,1)),:);
    part = struct ("model", e, "final", final, "entries", entries);
    if (relative && ! isempty (e.impulses))
      unpaid = m.Q - paying;
      unpaid = unpaid .* (unpaid > 8 * eps * abs (m.Q));
      law.parts{end+1} = after_move (e, final, entries, (1:n)', unpaid, paying,
                                     false (rows (e.impulses), 1));
      law.parts{end}.weight = weight;
      e.impulses = zeros (0, 4);
      part.model = model_restrict (e, (1:n)', unpaid, sum (paying, 2));
      part.final(end+1) = false;
      part.entries(end+1) = 0;
    endif
    part.weight = weight;
    law.parts{end+1} = part;
  endfor
endfunction

## The paths of M that take one of the jumps LEAVING.  Until then they are in a
## copy of the states INDEX, where they take the jumps STAYING, and the rows of
## the impulses that are marked in STAYS.
function part = after_move (m, final, entries, index, staying, leaving, stays)
  n = numel (m.reward);
  count = numel (index);
  copy = zeros (n, 1);
  copy(index) = 1:count;
  ## The few jumps to states that were not copied are counted as lost already.
  rates = [staying(index,index), leaving(index,:), staying(index,:) * ! copy
           sparse(n, count), m.Q, sparse(n, 1); sparse(1, count + n + 1)];
  e = model_new (model_with_diagonal (rates));
  e.reward = m.reward([index; (1:n)'; index(1)]);
  e.initial = [m.initial(index), zeros(1, n), sum(m.initial(! copy))];
  [from, to] = deal (m.impulses(:,1), m.impulses(:,2));
  early = [copy(from), merge(stays, copy(to), count + to), m.impulses(:,3:4)];
  e.impulses = [early(all (early(:,1:2), 2),:)
                count + from, count + to, m.impulses(:,3:4)];
  part = struct ("model", e, "final", [false(count, 1); final; false],
                 "entries", [entries(index); entries; 0], "weight", 1);
endfunction
