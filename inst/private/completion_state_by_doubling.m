## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_state for a Markov model, by squaring a dense matrix.

function [P, info, met] = completion_state_by_doubling (options, m, w)
  options.by_work = true;
  if (! isstruct (w))
    [P, info, met] = __mrm_doubling_state__ (options, m, w, []);
    return;
  endif
  [places, masses, rates, entry] = doubling_work (options, m, w);
  options.errors = true;
  if (isempty (places))
    [P, info] = of_phases (options, m, rates, entry);
  else
    [P, info] = __mrm_doubling_state__ (options, m, places, []);
    mean_of = @(x) sum (masses .* x, 1, "extra");
    P = min (mean_of (P), 1);
    info.error = mean_of (info.error) + 10 * eps * P;
    info.finite = merge (all (info.finite == 1, 1), 1,
                         min (mean_of (info.finite), 1));
  endif
  met = all (info.error(:) <= options.tol);
endfunction

## With only the ends of the extended chain earning, the whole job is one pause.
function [P, info] = of_phases (options, m, rates, entry)
  n = rows (m.Q);
  ends = (1:rows (rates)) > rows (rates) - n;
  chain = mrm_model (rates, ends);
  weights = 1;
  if (ischar (options.initial))
    weights = entry;
  else
    chain.initial = full (model_start_weights (options, m) * entry);
    options.initial = [];
  endif
  [P, info] = __mrm_doubling_state__ (options, chain, 1, []);
  P = min (solve_mix_starts (P(:,ends,:), weights), 1);
  info.error = (solve_mix_starts (info.error(:,ends,:), weights)
                + nnz (entry(1,:)) * eps * P);
  info.finite = merge (solve_mix_starts (info.finite < 1, weights) == 0, 1,
                       min (sum (P, 2), 1));
endfunction
