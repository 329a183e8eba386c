## SPDX-License-Identifier: GPL-3.0-or-later

## Whether the probabilities F at finite times meet the tolerance.  If their
## method gave up, its reason gains the ways out.

function [info, met] = cdf_verdict (options, info, F)
  met = ! (isfield (info, "costly")
           || any (info.error(:) > cdf_allowed (options, F)(:)));
  if (isfield (info, "costly"))
    info.costly = ["the distribution is out of reach: ", info.costly, ...
                   "; mrm_bounds and mrm_simulate take larger models"];
    if (strcmp (options.method, "auto") && isfinite (info.cost))
      info.costly = [info.costly, ", and a named \"method\" has no limit ", ...
                     "on time"];
    endif
  endif
endfunction
