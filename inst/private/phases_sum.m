## SPDX-License-Identifier: GPL-3.0-or-later

## The state probabilities that [P, info] = SOLVE (OPTIONS, M, ...) gives for a
## Markov model.  A semi-Markov one is expanded, and its phases are summed.

function [P, info] = phases_sum (solve, options, m, varargin)
  if (strcmp (m.kind, "markov"))
    [P, info] = solve (options, m, varargin{:});
    return;
  endif
  n = numel (m.reward);
  [e, options, phases] = phases_as_markov (m, options);
  count = numel (phases.state);
  owner = sparse (1:count, phases.state, 1, count, n);
  ## The errors of a state's phases add up.
  most = full (max (sum (owner, 1)));
  options.tol = max (options.tol / (2 * most), realmin);
  options.errors = true;
  [P, info] = solve (options, e, varargin{:});
  entry = merge (strcmp (options.initial, "all"), phases.entry, 1);
  terms = most + full (max (sum (entry != 0, 2)));
  info.error = by_state (info.error + terms * eps * P, owner, entry);
  P = min (by_state (P, owner, entry), 1);
  if (isfield (info, "finite"))
    info.finite = 1 - solve_mix_starts (1 - info.finite, entry);
  endif
endfunction

function y = by_state (x, owner, entry)
  x = permute (solve_mix_starts (x, entry), [1 3 2]);
  y = permute (solve_mix_starts (x, owner'), [1 3 2]);
endfunction
