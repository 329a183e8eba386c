## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_cdf at finite times.

function [F, info, advice] = cdf_finite (options, m, t, y)
  [y, ~, place] = unique (y);
  ## A curve keeps the absolute tolerance.
  options.digits = options.default_tol && numel (y) <= 10;
  [F, info] = solve_each_start (@from_one_start, options, m, t, y(:));
  F = F(:,place,:);
  info.error = info.error(:,place,:);
  advice = "";
  if (! isempty (options.discard))
    advice = merge (any (info.error(:) > options.tol),
                    "lower \"discard\", or leave it out", "");
  elseif (any (info.error(:) > options.tol))
    advice = merge (info.certified,
                    "a double holds only 16 digits, so raise \"tol\"",
                    ["the distribution is too steep or uneven there; ", ...
                     "raise \"tol\", or move the level a little"]);
  elseif (options.digits && any (info.error(:) > max (F(:), 1e-100) / 10))
    advice = ["a small probability has no right digit; give \"tol\" to ", ...
              "accept an absolute error"];
  endif
endfunction

function [F, info] = from_one_start (options, m, t, y)
  [F, info] = method_choose ("cdf", options, m, t, y);
  if (! info.certified)
    upper = strcmp (options.tail, "upper");
    [F, info.error] = cdf_monotone (F', info.error', 1, upper);
    F = F';
    info.error = info.error';
  elseif (strcmp (options.tail, "lower"))
    ## Rounding aside, F is monotone already.  A lower bound stays one.
    F = cummax (F, 2);
  else
    F = fliplr (cummax (fliplr (F), 2));
  endif
endfunction
