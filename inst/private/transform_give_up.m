## SPDX-License-Identifier: GPL-3.0-or-later

## The INFO of "transform" as that of a method that gave up, if one of its
## ERRORS, as shares of the largest possible, leaves the result useless.

function info = transform_give_up (options, info, errors)
  if (any (errors(:) > max (0.1, options.tol)))
    info.costly = ["its transform does not converge in the time and ", ...
                   "memory at hand"];
    info.cost = Inf;
    info = cdf_verdict (options, info, []);
  endif
endfunction
