## SPDX-License-Identifier: GPL-3.0-or-later

## The distribution at finite times from one start, by inverting its transform.

function [F, info, met] = cdf_by_transform (options, m, t, y)
  allowed = @(F) cdf_allowed (options, F);
  solve = @(options, m, t) transform_tails (options, m, t, y, false, allowed,
                                            []);
  mass = full (model_start_weights (options, m) * options.final);
  at_zero = mass * ((y < 0) == strcmp (options.tail, "upper"));
  [F, info, work] = transform_each_time (solve, options, m, t, at_zero);
  F = min (F, 1);
  info.error = min (info.error, 1);
  if (isscalar (t))
    info.atoms = [0, mass](mass > 0,:);
    if (t > 0)
      info.atoms = transform_atoms (options, work, t);
    endif
  endif
  [info, met] = cdf_verdict (options, info, F);
  info = transform_give_up (options, info, info.error);
endfunction
