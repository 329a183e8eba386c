## SPDX-License-Identifier: GPL-3.0-or-later

## The Markov model M without the states that are too unlikely by the time T, as
## in model_restrict.  That takes at most LOSS <= GOAL from the chance of any
## event that ends in FINAL.  INDEX has the states that are kept, TIME about the
## time spent in each, and COST the nanoseconds that this took.

function [m, index, time, loss, cost] = model_likely (options, m, t, final,
                                                      goal)
  options.final = final;
  options.tol = goal;
  [time, loss, cost] = __mrm_likely__ (options, m, t);
  index = find (time);
  ## A copy is not worth its memory for a few states less.
  if (isempty (index) || numel (index) > 0.8 * numel (time))
    index = (1:numel (time))';
    loss = 0;
  else
    m = model_restrict (m, index);
  endif
  time = time(index);
endfunction
