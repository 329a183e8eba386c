## SPDX-License-Identifier: GPL-3.0-or-later

## The mean C of the quantiles in a tail of the probability W > 0, and its
## error.  The quantile at the edge of the tail is Y, to within D.  These three
## are columns.  [E, ERR, INFO] = EXCESS (X) gives the excess at a matrix X of
## levels, whose rows belong to those of Y.
##
## For the upper tail, C is the least value of the convex function
## g(x) = x + E[max(Y - x, 0)] / W, which it takes at the quantile.  So g(Y) is
## too large only by the second order of D.  The quantile lies within 2 D before
## Y + D.  There the slope of g is at most 1, and at most that of the chord over
## the next 32 D, or 30 D after rounding.  The lower tail is the mirror image.

function [C, err, info] = cvar_from_quantiles (excess, tail, w, y, d)
  side = merge (strcmp (tail, "upper"), 1, -1);
  known = isfinite (y + d);
  y(! isfinite (y)) = 0;
  d = merge (known, d + 4 * eps * abs (y), 0);
  x = y + side * d .* [0, 1, 33];
  [E, bound, info] = excess (x);
  g = side * x + E ./ w;
  bound = bound ./ w + 2 * eps * (abs (x) + E ./ w);

  rise = g(:,3) - g(:,2) + bound(:,3) + bound(:,2);
  least = g(:,2) - bound(:,2) - min (2 * d, max (rise, 0) / 15);
  best = sub2ind (size (g), (1:rows (g))',
                  1 + (g(:,2) + bound(:,2) < g(:,1) + bound(:,1)));
  C = x(best)(:) + side * E(best)(:) ./ w;
  err = max (bound(best)(:), g(best)(:) - least);
  err(! known) = Inf;
endfunction
