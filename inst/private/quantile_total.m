## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_quantile at t = Inf, as one row.

function [y, info, advice] = quantile_total (options, m, p)
  starts = {options.initial};
  if (ischar (options.initial))
    starts = num2cell (1:numel (m.reward));
  endif
  y = err = miss = zeros (1, numel (p), numel (starts));
  finite = zeros (1, 1, numel (starts));
  work = {};
  for k = 1:numel (starts)
    options.initial = starts{k};
    law = cdf_total_law (options, m);
    finite(k) = law.finite;
    [y(1,:,k), err(1,:,k), miss(1,:,k), calls] = solve (options, m, law, p);
    work = [work, calls];
  endfor

  field = @(name) cellfun (@(info) info.(name), work, "UniformOutput", false);
  methods = unique (strsplit (strjoin (field ("method"), "+"), "+"));
  info = struct ("method", merge (isempty (work), "laplace",
                                  strjoin (methods, "+")),
                 "error", err, "certified", all ([field("certified"){:}]),
                 "steps", sum ([field("steps"){:}]), "finite", finite);
  advice = "";
  if (any (miss(:) > options.tol))
    advice = "the distribution is less accurate there, so raise \"tol\"";
  elseif (any (isinf (err(:)) | err(:) > sqrt (options.tol) * y(:)))
    advice = "the distribution is nearly flat there, so lower \"tol\"";
  endif
endfunction

function [y, err, miss, work] = solve (options, m, law, p)
  y = err = miss = zeros (size (p));
  work = {};
  if (law.given == 0)
    y(:) = err(:) = NaN;
    return;
  endif
  top = law.finite / law.given;
  at_top = p > 0 & abs (p - top) <= (top < 1) * law.rounding * top;
  y(p > top) = Inf;
  y(at_top) = law.highest;
  inner = p > 0 & p < top & ! at_top;
  if (any (inner))
    ## In a tail, the same error in F moves y farther.
    tol = options.tol;
    options.tol = max (tol * min ([p(inner); top - p(inner)]), tol / 10);
    cdf = @(y) evaluate (options, m, law, y);
    [y(inner), err(inner), miss(inner), work] = ...
      quantile_search (cdf, p(inner), [0, law.highest], law.atoms(:,2),
                       typical_total (options, m), tol);
  endif
endfunction

function [F, err, info] = evaluate (options, m, law, y)
  [F, info] = cdf_total (options, m, y, law);
  err = info.error;
endfunction

function scale = typical_total (options, m)
  options.given = "finite";
  scale = __mrm_total__ (options, m, 1);
  scale = merge (scale > 0 && scale < 1e290, scale, 1);
endfunction
