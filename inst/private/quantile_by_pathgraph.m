## SPDX-License-Identifier: GPL-3.0-or-later

## As quantile_by_bernstein, by the path graph, which is built anew for each
## round of levels.

function [y, info, met] = quantile_by_pathgraph (options, m, t, p)
  rounds = 16 * numel (t);
  if (strcmp (options.method, "auto"))
    options.budget = min (options.budget,
                          method_limits ().longest_distribution) / rounds;
  endif
  [y, info] = cdf_by_pathgraph (options, m, t, 0);
  support = __mrm_support__ (options, m);
  met = ! isfield (info, "costly");
  if (! met)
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
