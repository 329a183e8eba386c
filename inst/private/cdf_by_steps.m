## SPDX-License-Identifier: GPL-3.0-or-later

## Call the GATEWAY of "bernstein" or "pathgraph".  Only a tiny tail gains from
## a tolerance far below the rounding of 1, so such a tolerance is for a second
## call.

function [F, info, met] = cdf_by_steps (gateway, options, m, t, y)
  fine = strcmp (options.question, "cdf") * eps / 256;
  [F, info] = gateway (setfield (options, "tol", max (options.tol, fine)), m, t,
                       y);
  if (fine > 0 && ! isfield (info, "costly")
      && any (info.error(:) > cdf_allowed (options, F)(:))
      && isempty (options.discard))
    rates = __mrm_rate_range__ (options, m);
    never = merge (strcmp (options.tail, "lower"), y' < t * rates(1),
                   y' >= t * rates(2)) & t > 0;
    F(never) = info.error(never) = 0;
    ## What is surely there sets the tolerance, but no finer than its rounding.
    least = max (F - info.error, 0);
    tol = max (cdf_allowed (options, least) / 2, fine * least);
    tol = min (tol(info.error > cdf_allowed (options, F)));
    if (tol < max (options.tol, fine) / 4)
      options.budget = merge (options.digits,
                              method_limits ().far_tails (info.cost), Inf);
      [G, again] = gateway (setfield (options, "tol", tol), m, t, y);
      if (! isfield (again, "costly"))
        [F, info] = deal (G, again);
        F(never) = info.error(never) = 0;
      endif
    endif
  endif
  [info, met] = cdf_verdict (options, info, F);
endfunction
