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
  if (! any (inside) && strcmp (options.method, "auto"))
    options.method = "laplace";
  endif
  [F(inside,:), info] = method_choose ("total_cdf", options, m, y(inside)(:),
                                       law);
  err(inside,:) = info.error;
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
