## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_cvar at t = Inf, as one row.

function [C, info, advice] = cvar_total (options, m, p)
  starts = {options.initial};
  if (ischar (options.initial))
    starts = num2cell (1:numel (m.reward));
  endif
  C = err = zeros (1, numel (p), numel (starts));
  finite = zeros (1, 1, numel (starts));
  parts = {};
  advice = "";
  for k = 1:numel (starts)
    options.initial = starts{k};
    law = excess_total_law (options, m);
    finite(k) = law.finite;
    [C(1,:,k), err(1,:,k), met, calls] = from_one_start (options, m, law, p);
    parts = [parts, calls];
    if (! met)
      advice = ["the tail is too thin, or the distribution less accurate ", ...
                "there; raise \"tol\""];
    endif
  endfor
  if (isempty (parts))
    parts = {struct("method", "elimination", "certified", true, "steps", 1)};
  endif
  info = cvar_join_info (parts);
  info.error = err;
  info.finite = finite;
endfunction

function [C, err, met, parts] = from_one_start (options, m, law, p)
  C = err = y = zeros (size (p));
  met = true;
  parts = {};
  if (law.given == 0)
    C(:) = err(:) = NaN;
    return;
  endif

  ## A tail is infinite, or holds just the finite totals, or has a quantile.
  upper = strcmp (options.tail, "upper");
  top = law.finite / law.given;
  if (upper)
    w = 1 - p;
    endless = law.endless & true (size (p));
    whole = ! endless & p == 0;
  else
    w = p;
    slack = (top < 1) * law.rounding * top;
    endless = p > top + slack | (p == 1 & law.infinite > 0);
    whole = ! endless & p > 0 & p >= top - slack;
  endif
  C(endless) = Inf;
  C(whole) = law.scale;
  err(whole) = law.mean_error / law.bounded;

  rest = ! (endless | whole);
  search = setfield (options, "tail", "lower");
  if (any (rest))
    [y(rest), parts{1}] = quantile_total (search, m, p(rest));
    C(rest) = y(rest);
    err(rest) = parts{1}.error;
  endif
  inner = rest & w > 0;
  if (any (inner))
    options.tol = max (options.tol * min (w(inner)) / 2, realmin);
    excess = @(x) evaluate (options, m, law, x);
    [C(inner), err(inner), parts{2}] = ...
      cvar_from_quantiles (excess, options.tail, w(inner), y(inner),
                           err(inner));
  endif

  ## An atom that falls just short of p may pass for the quantile.  Markov's
  ## inequality says how far above it the true one can be.
  atom = inner & ismember (y, law.atoms(:,2));
  if (any (atom))
    [F, about] = cdf_total (search, m, y(atom), law);
    short = max (p(atom) - F(:) + about.error(:), 0);
    far = merge (upper, C(atom) - y(atom), law.scale * top ./ (top - p(atom)));
    err(atom) += short ./ w(atom) .* far;
  endif
  allowed = search.tol * max (max (y, C), law.scale);
  met = all (err <= allowed & err < Inf);
endfunction

function [E, err, info] = evaluate (options, m, law, x)
  [E, info] = excess_total (options, m, x(:), law);
  E = reshape (E, size (x));
  err = reshape (info.error, size (x));
endfunction
