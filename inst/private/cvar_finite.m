## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_cvar at finite times.

function [C, info, advice] = cvar_finite (options, m, t, p)
  [t, ~, place] = unique (t);
  [C, info] = solve_each_start (@from_one_start, options, m, t(:), p);
  C = C(place,:,:);
  info.error = info.error(place,:,:);
  advice = "";
  if (info.missed)
    advice = ["the tail is too thin, or its quantile too uncertain; raise ", ...
              "\"tol\", or ask for another P"];
  endif
  info = rmfield (info, "missed");
endfunction

function [C, info] = from_one_start (options, m, t, p)
  w = merge (strcmp (options.tail, "upper"), 1 - p, p);
  whole = (p == strcmp (options.tail, "lower"));
  inner = w > 0 & ! whole;
  C = err = y = zeros (numel (t), numel (p));
  parts = {};

  search = options;
  search.tail = "lower";
  search.tol = max (options.tol / 100, eps);
  if (! all (whole) || isempty (p))
    [y(:,! whole), parts{1}] = quantile_finite (search, m, t, p(! whole)(:));
    err(:,! whole) = parts{1}.error;
    C = y;
  endif

  ## One pass serves many times, but evaluates the levels of each at all.
  strict = options;
  strict.tol = max (options.tol * min ([w(inner); 1]) / 2, realmin);
  for first = 1:16:numel (t) * any (inner)
    at = first:min (first + 15, numel (t));
    excess = @(x) at_own_times (strict, m, t(at), x);
    [value, bound, parts{end+1}] = ...
      cvar_from_quantiles (excess, options.tail,
                           repelem (w(inner), numel (at))(:), y(at,inner)(:),
                           err(at,inner)(:));
    C(at,inner) = reshape (value, numel (at), []);
    ## An atom that falls short of p by search.tol min (p, 1 - p) may pass for
    ## the quantile.  By Markov's inequality, it costs no more than this.
    err(at,inner) = (reshape (bound, numel (at), [])
                     + 3 * (t(at) > 0) .* excess_allowed (search, m, t(at),
                                                          y(at,inner),
                                                          C(at,inner)));
  endfor

  if (any (whole))
    plain = options;
    plain.method = "auto";
    plain.type = "raw";
    [M, parts{end+1}] = moments_finite (plain, m, t, 1);
    C(:,whole) = repmat (M, 1, nnz (whole));
    err(:,whole) = repmat (parts{end}.error, 1, nnz (whole));
  endif
  info = cvar_join_info (parts);
  info.error = err;
  allowed = excess_allowed (options, m, t, y, C);
  info.missed = double (! all ((err <= allowed & err < Inf)(:)));
endfunction

## The rows of X go through the times T in turn.
function [E, err, info] = at_own_times (options, m, t, x)
  [E, info] = excess_finite (options, m, t, x(:));
  own = sub2ind (size (E), mod (0:numel (x) - 1, numel (t)) + 1, 1:numel (x));
  E = reshape (E(own), size (x));
  err = reshape (info.error(own), size (x));
endfunction
