## SPDX-License-Identifier: GPL-3.0-or-later

## Whether the INFO of "bernstein" or "pathgraph" meets the tolerance.  If the
## method gave up, its reason gains the ways out.

function [info, met] = cdf_verdict (options, info)
  met = ! (isfield (info, "costly") || any (info.error(:) > options.tol));
  if (isfield (info, "costly"))
    info.costly = ["the distribution is out of reach: ", info.costly, ...
                   "; mrm_bounds and mrm_simulate take larger models"];
    if (strcmp (options.method, "auto") && isfinite (info.cost))
      info.costly = [info.costly, ", and a named \"method\" has no limit ", ...
                     "on time"];
    endif
  endif
endfunction
