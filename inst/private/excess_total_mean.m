## SPDX-License-Identifier: GPL-3.0-or-later

## The mean of the total reward and its error, as rows by start, given that the
## total is finite and ends in a set.  WEIGHT is the chance of that event by
## state, and CHANCE by start.  Where that is 0, so is the mean.

function [value, err] = excess_total_mean (options, m, weight, chance)
  value = err = zeros (size (chance));
  possible = chance > 0;
  if (! any (possible))
    return;
  endif
  ## With every other ending made to earn for ever, the event is a finite total.
  m.reward(weight == 0) = 1;
  options.given = "finite";
  [M, info] = __mrm_total__ (options, m, 1);
  if (any (info.finite(possible)(:) > chance(possible)(:) * (1 + 1e-9)))
    error ("mrm:unsupported", ["%s: a closed class outside \"final\" ", ...
                               "takes no time; stop the model there with ", ...
                               "mrm_absorb"], options.caller);
  endif
  value(possible) = M(possible);
  err(possible) = info.error(possible);
endfunction
