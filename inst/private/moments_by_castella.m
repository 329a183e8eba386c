## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_moments by Table 2 of Castella, Dujardin and Sericola (2007).  Here the
## tolerance is the paper's epsilon: absolute, on the normalised moments.

function [M, info, met] = moments_by_castella (options, m, t, k)
  if (any (m.impulses(:,3) & m.impulses(:,4))
      || strcmp (options.type, "central"))
    error ("mrm:unsupported", ["%s: \"castella\" takes neither impulses ", ...
                               "nor central moments; use \"stationary\""],
           options.caller);
  elseif (! any (m.reward))
    options.method = "uniformization";
    [M, info, met] = moments_finite (options, m, t, k);
    return;
  endif
  starts = {options.initial};
  if (ischar (options.initial))
    starts = num2cell (1:numel (m.reward));
  endif
  top = max (abs (m.reward));
  M = bound = zeros (numel (t), k, numel (starts));
  info = struct ("method", "castella", "certified", false, "N", 0, "K", 0);
  for s = 1:numel (starts)
    options.initial = starts{s};
    limit = options.limit;
    if (isempty (limit))
      limit = long_run_rate (options, m) / top;
    endif
    [M(:,:,s), bound(:,:,s), own] = __mrm_castella__ (options, m, t, k, limit);
    info.N = max (info.N, own.N);
    info.K = max (info.K, own.K);
    info.rate = own.rate;
    info.limit(1,1,s) = limit;
  endfor
  met = all (bound(:) <= options.tol);
  unit = merge (strcmp (options.type, "raw"), (t * top) .^ (1:k), 1);
  M .*= unit;
  info.error = bound .* unit;
  info.steps = info.K;
  met = met && all (isfinite (M(:)));
endfunction

function rate = long_run_rate (options, m)
  options.method = "auto";
  options.tol = 1e-10;
  [~, info, met] = __mrm_steady__ (options, m);
  rate = info.rate;
  if (! met)
    warning ("mrm:accuracy",
             "%s: the long-run rate is off by up to %.3g; give \"limit\"",
             options.caller, info.rate_error);
  endif
endfunction
