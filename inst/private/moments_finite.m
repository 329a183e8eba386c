## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_moments at finite times.  MET says whether the tolerance was met.

function [M, info, met] = moments_finite (options, m, t, k)
  if (strcmp (options.method, "elimination") && ! isempty (t))
    error ("mrm:unsupported",
           "%s: \"elimination\" is for t = Inf; use \"auto\"", options.caller);
  elseif (strcmp (m.kind, "semimarkov"))
    [M, info, met] = moments_expanded (@moments_finite, options, m, t, k);
  elseif (strcmp (options.method, "castella"))
    [M, info, met] = moments_by_castella (options, m, t, k);
  else
    persistent solvers = {@uniformize, @moments_by_doubling, ...
                          @moments_by_laplace};
    [M, info, met] = method_for_moments (solvers, k, options, m, t, k);
  endif
endfunction

function [M, info, met] = uniformize (options, m, t, k)
  [M, bound, info, met] = __mrm_moments__ (options, m, t, k);
  info.error = bound;
  info.certified = true;
endfunction
