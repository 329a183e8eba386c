## SPDX-License-Identifier: GPL-3.0-or-later

## P(Y <= y), or for the upper tail P(y < Y < Inf), jointly with ending in
## OPTIONS.final, for the total reward Y whose cdf_total_law is LAW.  F and ERR
## have a row for each of the rising levels Y >= 0, and a column for each start.
##
## With reward as the clock, Y is the time to absorption (Beaudry's change of
## clock, as in Ciardo et al. 1988).  Work beyond BUDGET gives mrm:limit.

function [F, err, info] = cdf_total_by_phases (options, m, law, y, budget = Inf)
  [e, starts, weight] = expand (options, m, law);
  earning = find (e.reward > 0)(:);
  [R, kept] = __mrm_eliminate__ (options, e.Q, e.reward <= 0,
                                 [e.Q(earning,:); starts]);
  earns = e.reward(kept) > 0;
  pace = sparse (find (earns), 1:numel (earning), 1 ./ e.reward(earning),
                 numel (kept), numel (earning));
  chain = model_new (model_with_diagonal (pace * R(1:numel (earning),:)));
  starts = R(numel (earning)+1:end,:);

  steps = full (max (-diag (chain.Q))) * max ([y; 0]) + 20;
  if (steps * (nnz (chain.Q) + 50) * rows (starts) > budget
      && doubling_cost (rows (chain.Q), 0, steps, numel (y)) > budget)
    error ("mrm:limit", "%s: the method \"phase\" needs %.3g steps",
           options.caller, steps);
  endif
  if (rows (starts) == 1)
    chain.initial = full (starts / sum (starts));
    options.initial = [];
    starts = sparse (1);
  endif
  options.tol = max (options.tol * min ([law.given(law.given > 0), 1]) / 2,
                     realmin);
  W = weight(kept) .* (earns == strcmp (options.tail, "upper"));
  options.method = "auto";
  [F, info] = transient_solve (options, chain, y, W(:));
  mixed = @(x) reshape (solve_mix_starts (x, starts), numel (y), rows (starts));
  F = mixed (F);
  err = mixed (info.error) + law.rounding * F;
  info = struct ("method", "phase", "certified", info.certified,
                 "steps", info.steps);
endfunction

## The Markov model E, its STARTS as rows, and the WEIGHT of cdf_total_law for
## it.
function [e, starts, weight] = expand (options, m, law)
  weight = law.weight;
  if (strcmp (m.kind, "markov") && law.fixed)
    error ("mrm:unsupported", ["%s: the method \"phase\" takes no ", ...
                               "impulses; use \"laplace\""], options.caller);
  elseif (strcmp (m.kind, "semimarkov"))
    m = simplify_idle_laws (m);
  endif
  try
    [e, options, phases] = phases_as_markov (m, options);
  catch failure;
    if (strcmp (failure.identifier, "mrm:unsupported"))
      error ("mrm:unsupported", "%s; use the method \"laplace\"",
             strtok (failure.message, ";"));
    endif
    rethrow (failure);
  end_try_catch

  n = numel (e.reward);
  if (ischar (options.initial))
    starts = speye (n);
  elseif (isscalar (options.initial))
    starts = sparse (1, options.initial, 1, 1, n);
  else
    starts = sparse (merge (isempty (options.initial), e.initial,
                            options.initial(:)'));
  endif
  if (! isempty (phases))
    if (ischar (options.initial))
      starts = phases.entry;
    endif
    [~, weight] = __mrm_endings__ (options, e,
                                   double (options.final(phases.state)));
  endif
endfunction

## How long a stay lasts does not matter if it earns nothing.
function m = simplify_idle_laws (m)
  m.laws{end+1} = mrm_law ("exp", 1);
  idle = m.reward <= 0;
  if (issparse (m.index))
    m.index = diag (sparse (double (! idle))) * m.index ...
              + diag (sparse (numel (m.laws) * idle)) * spones (m.P);
  else
    m.index(idle) = numel (m.laws);
  endif
endfunction
