## SPDX-License-Identifier: GPL-3.0-or-later

## Call [RESULT, ERR, WORK] = SOLVE (OPTIONS, M, T) for each distinct positive
## time in T, where WORK is that of transform_tails, and gather the rows and the
## INFO of the method "transform".  AT_ZERO is the row of the time 0.  WORK is
## the last.

function [result, info, work] = transform_each_time (solve, options, m, t,
                                                     at_zero)
  ## The core checks the model and the start.
  __mrm_rate_range__ (options, m);
  m.initial = full (model_start_weights (options, m));
  options.initial = [];
  options.budget = min ([options.budget, options.rival]);
  options.budget = cdf_budget (options);
  [times, ~, row] = unique (t);
  options.budget /= max (nnz (times), 1);
  result = repmat (at_zero(:)', numel (times), 1);
  err = zeros (size (result));
  info = struct ("certified", false, "steps", 0, "states", numel (m.reward),
                 "rate", full (max (-diag (m.Q))), "memory", 0);
  work = [];
  for i = find (times > 0)(:)'
    [result(i,:), err(i,:), work] = solve (options, m, times(i));
    for law = {work.law, work.fine}(1:2 - isempty (work.fine))
      for part = law{1}.parts
        for source = [part{1}.sources, part{1}.tilts(2:end)]
          info.steps += source{1}.steps + rows (source{1}.known);
          info.memory = max (info.memory, source{1}.memory);
        endfor
      endfor
    endfor
  endfor
  result = result(row,:);
  info.error = err(row,:);
endfunction
