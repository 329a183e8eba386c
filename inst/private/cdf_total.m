## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_cdf at t = Inf, as one row.  LAW is that of cdf_total_law, if it is at
## hand.

function [F, info, advice] = cdf_total (options, m, y,
                                        law = cdf_total_law (options, m))
  upper = strcmp (options.tail, "upper");
  [y, ~, place] = unique (y);
  y = y(:);

  ## First the paths with a finite total, in a column for each start.
  past = y >= 0 & y * (1 + 4 * eps) >= law.highest;
  outside = past | y < 0;
  inside = ! all (outside, 2);
  F = err = zeros (size (past));
  [F(inside,:), err(inside,:), info] = by_best_method (options, m, law,
                                                       y(inside)(:));
  F = merge (outside, (past != upper) .* law.bounded, F);
  err(outside) = 0;
  [F, err] = cdf_monotone (F, err, law.bounded, upper);

  F += ((y == Inf) != upper) .* law.infinite;
  F = min (F ./ law.given, 1);
  err = err ./ law.given + law.rounding * F;
  F(:,law.given == 0) = err(:,law.given == 0) = NaN;
  advice = "";
  if (any (err(:) > options.tol))
    advice = merge (law.fixed || any (isfinite (law.highest) & law.highest > 0),
                    "fixed or bounded amounts make kinks; raise \"tol\"",
                    "raise \"tol\"");
  endif

  F = reshape (F(place,:), 1, numel (place), columns (F));
  info.error = reshape (err(place,:), size (F));
  info.finite = reshape (law.finite, 1, 1, []);
  if (isscalar (law.finite))
    info.atoms = law.atoms(:,2:3) ./ [1, law.given];
  endif
endfunction

function [F, err, info] = by_best_method (options, m, law, y)
  if (strcmp (options.method, "phase"))
    [F, err, info] = cdf_total_by_phases (options, m, law, y);
    return;
  elseif (strcmp (options.method, "laplace") || isempty (y))
    [F, err, info] = cdf_total_by_laplace (options, m, law, y);
    return;
  endif
  ## A proven bound is worth a hundredth of a second.
  budget = 1e7 + 100 * numel (y) * law.cost;
  missed = @(err) any ((err > options.tol * law.given)(:));
  [F, err, info] = try_phases (options, m, law, y, budget);
  if (isempty (info) || missed (err))
    tried = ! isempty (info);
    [G, bound, other] = cdf_total_by_laplace (options, m, law, y);
    if (! tried && missed (bound))
      [F, err, info] = try_phases (options, m, law, y, 1e10 + 10 * budget);
    endif
    if (isempty (info) || all (bound(:) <= err(:)))
      [F, err, info] = deal (G, bound, other);
    elseif (any (bound(:) < err(:)))
      F = merge (bound < err, G, F);
      err = min (bound, err);
      info = struct ("method", "phase+laplace", "certified", false,
                     "steps", info.steps + other.steps);
    endif
  endif
endfunction

## INFO is empty if the method does not apply, or costs more than the BUDGET.
function [F, err, info] = try_phases (options, m, law, y, budget)
  F = err = info = [];
  steps = law.pace * y(end);
  if (law.fixed || 500 * law.phases > budget
      || min (steps * law.states,
              doubling_cost (law.phases, 0, steps, numel (y))) > budget)
    return;
  endif
  try
    [F, err, info] = cdf_total_by_phases (options, m, law, y, budget);
  catch failure;
    if (! any (strcmp (failure.identifier, {"mrm:unsupported", "mrm:limit"})))
      rethrow (failure);
    endif
  end_try_catch
endfunction
