## SPDX-License-Identifier: GPL-3.0-or-later

## The warning for moments M whose errors, BOUND, miss the tolerance.

function warn_moments (options, M, bound)
  if (any (isnan (M(:))))
    advice = ["a moment is NaN because it does not exist: the variable ", ...
              "can drift either way, or is never finite"];
  elseif (any (isinf (M(:)) & bound(:) > 0))
    advice = "a moment overflows, so use a larger unit";
  elseif (strcmp (options.type, "central") && size (M, 3) > 1)
    ## One shift of the rewards cannot centre means that lie far apart.
    advice = "ask for one start state at a time, or lower the order";
  else
    advice = "raise \"tol\" or lower the order";
  endif
  warn_accuracy (options, bound, advice);
endfunction
