## SPDX-License-Identifier: GPL-3.0-or-later

## The least Y in RANGE = [low high] with F(Y) >= P, for a column of
## probabilities.  F is 0 below low, and reaches every P by high, which may be
## Inf.  [F, ERR, WORK] = CDF (Y) takes a column of levels, and is called once a
## round for all of P.  JUMPS lists the known atoms, SCALE is a typical distance
## from low, and a value within its error, up to TOL, of P reaches it.  The
## search begins at the levels FIRST, if there are any; low may then be -Inf.
##
## ERR bounds the error in Y if that of CDF is bounded, and MISS is the error of
## F at Y.  WORK is a cell with that output of each call.

function [y, err, miss, work] = quantile_search (cdf, p, range, jumps, scale,
                                                 tol, first = [])
  jumps = sort (jumps(:));
  ## Rows [y F error], by rising y.
  known = zeros (0, 3);
  work = {};
  y = err = miss = zeros (size (p));
  fresh = min (range(1) + scale * [0; 0.25; 1; 4], range(2));
  if (! isempty (first))
    fresh = min (max (first, range(1)), range(2));
  endif
  open = true (size (p));
  for round = 1:200
    fresh = unique (fresh);
    [F, bound, work{end+1}] = cdf (fresh);
    known = sortrows ([known; fresh, F(:), bound(:)]);
    fresh = [];
    for j = find (open)'
      [y(j), err(j), miss(j), next] = refine (known, p(j), range, jumps, scale,
                                              tol);
      next = next(next >= range(1) & next <= range(2) & isfinite (next));
      next = next(! lookup (known(:,1), next, "b"));
      open(j) = ! isempty (next);
      fresh = [fresh; next(:)];
    endfor
    if (! any (open))
      break;
    endif
  endfor
endfunction

## The best answer so far, and the levels that would improve it.
function [y, err, miss, next] = refine (known, p, range, jumps, scale, tol)
  [x, F, E] = num2cell (known, 1){:};
  gap = F + min (E, tol) - p;
  hi = find (gap >= 0, 1);
  next = [];
  if (isempty (hi))
    [y, err, miss] = deal (range(2), Inf, E(end));
    width = max (x(end) - x(1), scale / 8);
    growth = merge (numel (x) > 20, 16, 3) .^ (1:merge (numel (x) > 20, 16, 2));
    next = min (x(1) + width * growth, range(2));
    return;
  endif
  [y, err, miss] = deal (x(hi), 0, E(hi));
  if (hi == 1 && y > range(1))
    err = Inf;
    next = max (y - max (x(end) - y, scale) * 4 .^ (0:2), range(1));
    return;
  elseif (hi == 1)
    return;
  endif

  lo = hi - 1;
  width = y - x(lo);
  before = @(y) y - 16 * eps (y);
  first = lookup (jumps, x(lo)) + 1;
  last = lookup (jumps, y);
  at_jump = first <= last && x(lo) >= before (jumps(first));
  if (at_jump)
    y = jumps(first);
  elseif (first <= last)
    next = jumps(round (linspace (first, last, 8)));
    next = [next; before(next)];
  elseif (width > 32 * eps (y) && F(hi) - F(lo) > min (E(lo), E(hi)))
    ## A secant, bracketed at two distances, and a split that cannot stall.
    secant = x(lo) + width * gap(lo) / (gap(lo) - gap(hi));
    rise = F(hi) - F(lo);
    step = max (rise / min (abs (p), 1 - abs (p)), 1e-8) * width / 8;
    noise = min (E(lo), E(hi)) / rise * width / 3;
    if (lo == 1)
      split = x(1) + width * 16 .^ -(1:merge (numel (x) > 20, 16, 1))';
    else
      split = x(lo) + width / 2;
    endif
    next = [secant + [-1; 1] * max(min (step, width / 8), noise); split];
    next = next(next > x(lo) & next < y);
  endif

  ## The levels at which F is surely below P, and surely not.
  below = max ([x(F + E < p & x < y); range(1)]);
  above = min ([x(F - E >= p & x >= y); range(2)]);
  if (at_jump && E(hi) <= tol)
    above = y;
  endif
  err = max (y - below, above - y);
  if (isempty (next))
    ## Step outward from the farthest levels that are in doubt.
    inner = [y - min([x(x > below); y]), max([x(x < above); y]) - y];
    inner = max (inner, max (width, 32 * eps (y)));
    distance = [4; 16] .* inner;
    next = [y - distance(distance(:,1) < (y - below) / 2,1)
            y + distance(distance(:,2) < (above - y) / 2,2)];
    ## F may stay in doubt for ever if P is within its error of the top.
    if (isinf (above) && inner(2) > 1e3 * (y - range(1)))
      next = [];
    endif
  endif
endfunction
