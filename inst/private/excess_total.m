## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_excess at t = Inf, as one row.  LAW is that of excess_total_law, if it is
## at hand.  The solvers get rising levels above 0, and count finite totals
## alone.

function [E, info, advice] = excess_total (options, m, y,
                                           law = excess_total_law (options, m))
  upper = strcmp (options.tail, "upper");
  [y, ~, place] = unique (y);
  y = y(:);

  ## Outside the range of the totals, the excess is 0 or linear in the level.
  past = y > 0 & y >= law.highest;
  outside = past | y <= 0 | law.endless | law.bounded == 0;
  inside = ! all (outside, 2);
  E = err = zeros (size (past));
  if (! any (inside) && strcmp (options.method, "auto"))
    options.method = "laplace";
  endif
  [E(inside,:), info] = method_choose ("total_excess", options, m, y(inside)(:),
                                       law);
  err(inside,:) = info.error;
  E(outside) = err(outside) = 0;
  linear = merge (upper, y <= 0, past) & law.bounded > 0;
  E(linear) = abs (y .* law.bounded - law.mean)(linear);
  err(linear) = (law.rounding * abs (y) .* law.bounded
                 + law.mean_error)(linear);
  E(y < Inf,law.endless) = Inf;
  err(isinf (y) | law.endless) = 0;
  err += law.rounding * merge (isinf (E), 0, E);

  advice = "";
  if (! all ((err <= excess_total_allowed (options, law, y, E)
              | law.given == 0)(:)))
    advice = merge (law.fixed || any (isfinite (law.highest) & law.highest > 0),
                    "fixed or bounded amounts make kinks; raise \"tol\"",
                    "raise \"tol\"");
  endif
  E = reshape (E(place,:) ./ law.given, 1, numel (place), columns (E));
  info.error = reshape (err(place,:) ./ law.given, size (E));
  info.finite = reshape (law.finite, 1, 1, []);
endfunction
