## SPDX-License-Identifier: GPL-3.0-or-later

## The excess at finite times and finite levels from one start, by inverting its
## transform.

function [E, info, met] = excess_by_transform (options, m, t, y)
  solve = @(options, m, t) transform_tails (options, m, t, y, true, [], []);
  mass = full (model_start_weights (options, m) * options.final);
  at_zero = mass * max (merge (strcmp (options.tail, "upper"), -y, y), 0);
  [E, info] = transform_each_time (solve, options, m, t, at_zero);
  allowed = excess_allowed (options, m, t, y, E);
  met = all (info.error(:) <= allowed(:));
  info = transform_give_up (options, info, info.error ./ allowed * options.tol);
endfunction
