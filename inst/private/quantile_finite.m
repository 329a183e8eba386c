## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_quantile at finite times.

function [y, info, advice] = quantile_finite (options, m, t, p)
  ## In a tail, the same error in F moves y farther.  Rounding sets a floor.
  inner = options;
  inner.tol_in_probability = options.tol;
  inner.tol = (max (options.tol, eps / 16)
               * max (min ([p(p > 0); 1 - p(p < 1); 1]), 1e-100));
  solve = @(varargin) method_choose ("quantile", varargin{:});
  [y, info] = solve_each_start (solve, inner, m, t, p);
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
