## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_moments at finite times.  MET says whether the tolerance was met.

function [M, info, met] = moments_finite (options, m, t, k)
  if (strcmp (options.method, "elimination"))
    error ("mrm:unsupported", "%s: \"elimination\" is for t = Inf; use \"auto\"",
           options.caller);
  endif
  [M, bound, info, met] = __mrm_moments__ (options, m, t, k);
  info.method = "uniformization";
  info.error = bound;
  info.certified = true;
endfunction
