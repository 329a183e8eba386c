## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_quantile at finite times.

function [y, info, advice] = quantile_finite (options, m, t, p)
  ## In a tail, the same error in F moves y farther.  Rounding sets a floor.
  inner = options;
  inner.tol = (max (options.tol, eps / 16)
               * max (min ([p(p > 0); 1 - p(p < 1); 1]), 1e-100));
  [y, info] = solve_each_start (@from_one_start, inner, m, t, p);
  scale = max (abs (y), max (abs (m.reward)) * t);
  advice = "";
  if (info.doubt > options.tol)
    advice = "the distribution is less accurate than that, so raise \"tol\"";
  elseif (any (isinf (info.error(:))
               | info.error(:) > sqrt (options.tol) * scale(:) + realmin))
    advice = "the distribution is nearly flat there; ask for another P";
  endif
  info = rmfield (info, "doubt");
endfunction

function [y, info] = from_one_start (options, m, t, p)
  bernstein = @(options) __mrm_bernstein__ (setfield (options, "quantiles", 1),
                                            m, t, p);
  [y, info] = method_for_cdf (bernstein,
                              @(options) by_paths (options, m, t, p),
                              options);
endfunction

## The path graph is built anew for each round of levels.
function [y, info] = by_paths (options, m, t, p)
  options.budget /= 16 * numel (t);
  [y, info] = __mrm_pathgraph__ (setfield (options, "quantiles", 1), m, t, 0);
  support = info.support;
  info = rmfield (info, "support");
  if (isfield (info, "costly"))
    return;
  endif
  options.budget = Inf;
  y = info.error = zeros (numel (t), numel (p));
  info.doubt = 0;
  paid = [m.impulses(:,4); 0];
  for i = find (t > 0)'
    ## No kept path has more jumps than steps.
    range = t(i) * [min(m.reward), max(m.reward)];
    range += info.steps * [min(paid), max(paid)];
    cdf = @(y) evaluate (options, m, t(i), y);
    jumps = unique (m.reward) * t(i) + (unique (paid) .* (0:8))(:)';
    [y(i,:), info.error(i,:), miss] = ...
      quantile_search (cdf, max (p, realmin), range, unique (jumps(:)),
                       diff (range) / 4, options.tol);
    info.doubt = max ([info.doubt; miss]);
    ## The ends of the range may lie on paths that were left out.
    for side = 1:2
      at = (p == side - 1);
      bound = t(i) * support(1,side);
      if (support(2,side))
        y(i,at) = bound;
        info.error(i,at) = 0;
      else
        info.error(i,at) = max (info.error(i,at), abs (bound - y(i,at)));
      endif
    endfor
  endfor
endfunction

function [F, err, info] = evaluate (options, m, t, y)
  [F, info] = __mrm_pathgraph__ (options, m, t, y);
  err = info.error;
endfunction
