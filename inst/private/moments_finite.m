## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_moments at finite times.  MET says whether the tolerance was met.

function [M, info, met] = moments_finite (options, m, t, k)
  if (strcmp (options.method, "elimination") && ! isempty (t))
    error ("mrm:unsupported",
           "%s: \"elimination\" is for t = Inf; use \"auto\"", options.caller);
  elseif (strcmp (m.kind, "semimarkov"))
    [M, info, met] = moments_expanded (@moments_finite, options, m, t, k);
  else
    [M, info, met] = method_choose ("moments", options, m, t, k);
  endif
endfunction
