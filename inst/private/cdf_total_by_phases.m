## SPDX-License-Identifier: GPL-3.0-or-later

## P(Y <= y), or for the upper tail P(y < Y < Inf), jointly with ending in
## OPTIONS.final, for the total reward Y whose cdf_total_law is LAW.  F has a
## row for each of the rising levels Y >= 0, and a column for each start.
##
## With reward as the clock, Y is the time to absorption (Beaudry's change of
## clock, as in Ciardo et al. 1988).
##
## For the question "total_excess", F is the excess in that tail.  The upper one
## is the mean time still to go at y, and the lower the mean time spent absorbed
## by then.

function [F, info, met] = cdf_total_by_phases (options, m, y, law)
  if (! isempty (options.budget))
    [F, info] = solve (options, m, y, law, Inf);
  else
    ## A first attempt must be cheap, and must leave the way open for another.
    budget = method_limits ().first_phases (law.cost, numel (y));
    F = [];
    per_phase = 500;
    steps = law.pace * y(end);
    cost = max (per_phase * law.phases,
                min (steps * law.states,
                     doubling_cost (law.phases, 0, steps, numel (y))));
    info = struct ("costly", "the phases of this model are out of reach",
                   "cost", merge (law.fixed, Inf, cost));
    if (info.cost <= budget)
      try
        [F, info] = solve (options, m, y, law, budget);
      catch failure;
        if (! any (strcmp (failure.identifier, {"mrm:unsupported", ...
                                                "mrm:limit"})))
          rethrow (failure);
        endif
        info.cost = Inf;
      end_try_catch
    endif
  endif
  if (isfield (info, "costly"))
    met = false;
  elseif (strcmp (options.question, "total_excess"))
    met = all ((info.error <= excess_total_allowed (options, law, y, F))(:));
  else
    met = ! any ((info.error > options.tol * law.given)(:));
  endif
endfunction

function [F, info] = solve (options, m, y, law, budget)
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
  cost = min (steps * (nnz (chain.Q) + 50) * rows (starts),
              doubling_cost (rows (chain.Q), 0, steps, numel (y)));
  if (cost > budget)
    F = [];
    info = struct ("costly", "the phases take too many steps", "cost", cost);
    return;
  endif
  upper = strcmp (options.tail, "upper");
  excess = strcmp (options.question, "total_excess");
  W = weight(kept)(:) .* (earns(:) == upper);
  unit = 1;
  rounding = law.rounding;
  if (excess && upper)
    [rest, err] = excess_total_mean (setfield (options, "initial", "all"), e,
                                     weight, weight);
    rounding += max ([(err ./ rest)(kept)(W > 0); 0]) + law.rounding;
    W .*= rest(kept);
    unit = max ([W; realmin]);
    options.tol *= min ([law.scale(law.scale > 0) / unit, 1]);
  endif
  if (rows (starts) == 1)
    chain.initial = full (starts / sum (starts));
    options.initial = [];
    starts = sparse (1);
  endif
  options.tol = max (options.tol * min ([law.given(law.given > 0), 1]) / 2,
                     realmin);
  options.method = "auto";
  if (excess && ! upper)
    chain.reward = W;
    options.type = "raw";
    options.given = "";
    [F, info] = moments_finite (options, chain, y, 1);
  else
    [F, info] = transient_solve (options, chain, y, W / unit);
  endif
  mixed = @(x) unit * reshape (solve_mix_starts (x, starts), numel (y),
                               rows (starts));
  F = mixed (F);
  err = mixed (info.error) + rounding * F;
  info = struct ("method", "phase", "certified", info.certified,
                 "steps", info.steps, "error", err);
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
