## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_moments at finite times, by squaring a dense matrix.

function [M, info, met] = moments_by_doubling (options, m, t, k)
  normalized = strcmp (options.type, "normalized");
  if (normalized)
    ## This also refuses a model that cannot be normalised.
    [limit, limit_error] = __mrm_moments__ (options, m, t(t == 0), k);
  endif
  [M, bound, info, met] = __mrm_doubling__ (options, m, t, k);
  if (normalized)
    M(t == 0,:,:) = limit;
    bound(t == 0,:,:) = limit_error;
  endif
  info.error = bound;
endfunction
