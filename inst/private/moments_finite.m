## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_moments at finite times.  MET says whether the tolerance was met.

function [M, info, met] = moments_finite (options, m, t, k)
  if (strcmp (options.method, "elimination"))
    error ("mrm:unsupported",
           "%s: \"elimination\" is for t = Inf; use \"auto\"", options.caller);
  elseif (strcmp (m.kind, "semimarkov"))
    [M, info, met] = moments_expanded (@moments_finite, options, m, t, k);
    return;
  endif
  [M, bound, info, met] = __mrm_moments__ (options, m, t, k);
  info.error = bound;
  info.certified = true;
endfunction
