## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_moments at t = Inf, in COUNT equal rows.

function [M, info, met] = moments_total (options, m, count, k)
  if (strcmp (options.type, "normalized"))
    error ("mrm:unsupported",
           "%s: normalized moments divide by t, which must be finite",
           options.caller);
  endif
  [M, info, met] = __mrm_total__ (options, m, k);
  M = M(ones (count, 1),:,:);
  info.error = info.error(ones (count, 1),:,:);
endfunction
