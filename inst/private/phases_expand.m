## SPDX-License-Identifier: GPL-3.0-or-later

## The Markov model E of the checked semi-Markov model M.  Its state i is a
## phase of STATE(i), and entering state s of M means entering the phases with
## the probabilities ENTRY(s,:).  OPTIONS are those of a gateway.
##
## The next jump's law is drawn on entry, so each pair of a state and a law that
## it uses has its own phases.  An absorbing state is one phase with no exit.

function [e, state, entry] = phases_expand (options, m)
  __mrm_check__ (options, m);
  n = rows (m.P);
  [G, owner, law] = model_split_by_law (m);
  absorbing = true (n, 1);
  absorbing(owner) = false;
  absorbing = find (absorbing)(:);
  [owner, order] = sort ([owner; absorbing]);
  G = [G; sparse(numel (absorbing), n)](order,:);
  law = [law; zeros(size (absorbing))](order);
  chance = full (sum (G, 2)) + (law == 0);

  [distinct, first, which] = unique (law, "first");
  forms = arrayfun (@(k, s) phase_form (options.caller, m, k, s), distinct,
                    owner(first));
  count = [forms.phases](:)(which);
  inside = sum (arrayfun (@(f) nnz (f.rates), forms)(which));
  check_room (options, sum (count), inside);

  ## All pairs of one law are placed at once.
  offset = cumsum (count) - count;
  [~, order] = sort (which(:));
  groups = mat2cell (order, accumarray (which(:), 1));
  [rates, starts, exits] = deal (cell (size (forms)));
  for k = 1:numel (forms)
    pairs = groups{k}';
    at = offset(pairs)';
    pace = 1 ./ m.stretch(owner(pairs))';
    rates{k} = place (forms(k).rates, at, at, pace);
    starts{k} = place (forms(k).alpha, owner(pairs)' - 1, at, chance(pairs)');
    exits{k} = place (forms(k).exits, at, pairs - 1, pace);
  endfor
  phases = sum (count);
  entry = assemble (starts, n, phases);
  atom = [forms.atom](:)(which);
  if (any (atom))
    skips = sparse (owner, 1:numel (owner), atom, n, numel (owner)) * G;
    entry = skip_instant_stays (options, skips, entry);
  endif

  exits = assemble (exits, phases, numel (owner));
  reach = full (spones (G) * sum (entry != 0, 2));
  check_room (options, phases,
              inside + full (sum (exits != 0, 1)) * min (reach, phases));
  Q = model_with_diagonal (assemble (rates, phases, phases)
                           + exits * (diag (1 ./ chance) * G * entry));
  state = repelem (owner, count)(:);
  bad = state(find (! isfinite (full (diag (Q))), 1));
  if (! isempty (bad))
    error ("mrm:limit", ["%s: the rates of state %d overflow with its ", ...
                         "stretch of %g; use a smaller unit of time"],
           options.caller, bad, m.stretch(bad));
  endif
  e = model_select_states (options.caller, model_new (Q), m, state);
  e.reward = m.reward(state);
  e.initial = full (m.initial * entry);
endfunction

## Law K of M, which STATE uses; 0 stands for a stay without end.
function form = phase_form (caller, m, k, state)
  [alpha, T, exits, atom] = deal (1, 0, 0, 0);
  if (k > 0)
    [alpha, T, ok, exits, atom] = phases_of_law (m.laws{k}, caller);
    if (! ok)
      error ("mrm:unsupported",
             ["%s: the \"%s\" law of state %d has no phase-type form; ", ...
              "replace it by one that has, such as \"erlang\" with the ", ...
              "same mean, or ask about T = Inf, which takes any law"],
             caller, m.laws{k}.name, state);
    endif
  endif
  form = struct ("phases", numel (alpha), "alpha", alpha(:)', "atom", atom,
                 "rates", T .* (T > 0), "exits", exits);
endfunction

## Rows [i j value] of copies of A, shifted and scaled by the three row vectors.
function table = place (A, down, across, scale)
  [i, j, value] = find (A);
  table = [(i(:) + down)(:), (j(:) + across)(:), (value(:) .* scale)(:)];
endfunction

function A = assemble (tables, height, width)
  table = vertcat (tables{:});
  A = sparse (table(:,1), table(:,2), table(:,3), height, width);
endfunction

## With probability SKIPS(s,j), a stay in s takes no time and leads to j.  So
## the entries to states are vanishing states in front of the phases.
function entry = skip_instant_stays (options, skips, entry)
  [n, phases] = size (entry);
  [entry, kept] = __mrm_eliminate__ (options,
                                     [skips, entry; sparse(phases, n + phases)],
                                     (1:n+phases) <= n, speye (n, n + phases));
  if (kept(1) <= n)
    error ("mrm:model", ["%s: state %d lies in a closed class whose stays ", ...
                         "all take no time; give one of them a longer law"],
           options.caller, kept(1));
  endif
endfunction

function check_room (options, states, transitions)
  check_size (options.caller, states, transitions, options.memory);
endfunction
