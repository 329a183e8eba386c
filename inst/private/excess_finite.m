## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_excess at finite times.  The solvers get rising, finite levels.

function [E, info, advice] = excess_finite (options, m, t, y)
  if (any (excess_allowed (setfield (options, "tol", 1), m, t, 0, 0) > 1e290))
    error ("mrm:limit", "%s: the reward can exceed 1e+290; use a larger unit",
           options.caller);
  endif
  [y, ~, place] = unique (y);
  [E, info] = solve_each_start (@from_one_start, options, m, t, y(:));
  advice = "";
  if (! all ((info.error <= excess_allowed (options, m, t, y, E))(:)))
    advice = merge (isempty (options.discard),
                    "a double holds only 16 digits, so raise \"tol\"",
                    "lower \"discard\", or leave it out");
  endif
  E = E(:,place,:);
  info.error = info.error(:,place,:);
endfunction

function [E, info] = from_one_start (options, m, t, y)
  finite = isfinite (y);
  x = y(finite)(:);
  solve = @(tol) method_choose ("excess", setfield (options, "tol", tol), m, t,
                                x);

  ## Only a tiny excess gains from a tolerance far below the rounding of its
  ## scale.
  fine = eps / 256;
  [found, info] = solve (max (options.tol, fine));
  if (options.tol < fine)
    scale = excess_allowed (setfield (options, "tol", 1), m, t, x, found);
    share = (found - info.error) ./ scale;
    least = min (share(info.error > options.tol * scale));
    if (least < 1 / 256)
      [found, info] = solve (max (options.tol, fine * least));
    endif
  endif

  E = err = zeros (numel (t), numel (y));
  E(:,finite) = found;
  err(:,finite) = info.error;
  info.error = err;
  endless = (y == merge (strcmp (options.tail, "upper"), -Inf, Inf));
  if (any (endless))
    E(can_end (options, m, t),endless) = Inf;
  endif
endfunction

## Whether the state at each time can be final.  After 0, any state that can be
## reached has a positive probability.
function yes = can_end (options, m, t)
  m.reward = double (options.final);
  m.impulses = zeros (0, 4);
  yes = (full (model_start_weights (options, m) * m.reward) > 0
         | (t > 0 & __mrm_rate_range__ (options, m)(2) > 0));
endfunction
