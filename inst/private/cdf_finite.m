## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_cdf at finite times.

function [F, info, advice] = cdf_finite (options, m, t, y)
  [y, ~, place] = unique (y);
  [F, info] = solve_each_start (@from_one_start, options, m, t, y(:));
  F = F(:,place,:);
  info.error = info.error(:,place,:);
  advice = "";
  if (any (info.error(:) > options.tol))
    advice = merge (isempty (options.discard),
                    "a double holds only 16 digits, so raise \"tol\"",
                    "lower \"discard\", or leave it out");
  endif
endfunction

function [F, info] = from_one_start (options, m, t, y)
  solve = @(tol) method_choose ("cdf", setfield (options, "tol", tol), m, t, y);

  ## Only a tiny tail gains from a tolerance far below the rounding of 1.
  fine = eps / 256;
  [F, info] = solve (max (options.tol, fine));
  if (options.tol < fine)
    rates = __mrm_rate_range__ (options, m);
    never = merge (strcmp (options.tail, "lower"), y' < t * rates(1),
                   y' >= t * rates(2));
    least = min ((F - info.error)(info.error > options.tol & ! never));
    if (least < 1 / 256)
      [F, info] = solve (max (options.tol, fine * least));
    endif
  endif
  ## Rounding aside, F is monotone already.  A lower bound stays one.
  if (strcmp (options.tail, "lower"))
    F = cummax (F, 2);
  else
    F = fliplr (cummax (fliplr (F), 2));
  endif
endfunction
