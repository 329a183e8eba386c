## SPDX-License-Identifier: GPL-3.0-or-later

## Invert a Laplace transform at the positive times T by Euler summation (Abate
## and Whitt 1995), raising the order at each time until the sums settle.
## docs/inversion.md has the formulas.
##
## TRANSFORM maps a column of nodes to a matrix with a row for each and
## RULE.width columns, one for each function to invert.  It is called once a
## round, with all new nodes.  F and ERR have a row for each time, and NODES
## counts the evaluations.  RULE has these fields:
##
##   tol      absolute, or relative where |f| > 1
##   bounded  whether |f| <= 1 throughout; otherwise f may grow as a power of t
##   least    maps times to the orders to reach before trusting their sums
##   most     the order at which to give up
##   bytes    for the stored terms; the times go in groups that fit

function [f, err, nodes] = invert_euler (transform, t, rule)
  ## The terms at t and at its multiples, and copies of them in the making.
  bytes_per_order = 64 * rule.width;
  first_order = 36;
  rule.most = max (first_order, min (rule.most,
                                     floor (rule.bytes / bytes_per_order)));
  t = t(:);

  f = err = zeros (numel (t), rule.width);
  nodes = 0;
  [scale, weight] = aliasing (rule.bounded);
  parts = numel (scale);
  terms = cell (parts, numel (t));
  order = max (ceil (rule.least (scale * t')) + zeros (size (terms)),
               merge (scale == 1, first_order, 24));
  order = min (order, rule.most);
  pending = true (size (terms));
  value = spread = cell (size (terms));
  while (any (pending(:)))
    ## Times whose terms would outgrow the memory wait for a later round.
    open = find (any (pending, 1));
    fits = cumsum (max (order(:,open), [], 1)) * bytes_per_order <= rule.bytes;
    open = open(fits | open == open(1));
    [part, point] = find (pending(:,open));
    point = open(point)(:);
    at = sub2ind (size (terms), part, point);
    [terms(at), count] = extend (transform, terms(at), scale(part) .* t(point),
                                 order(at));
    nodes += count;

    for i = 1:numel (at)
      k = at(i);
      [value{k}, moved, rounding] = euler_sum (terms{k});
      spread{k} = moved + rounding;
      allowed = rule.tol * max (1, abs (value{1,point(i)})) ...
                * merge (part(i) == 1, 0.7, 0.1) / abs (weight(part(i)));
      pending(k) = order(k) < rule.most ...
                   && any (moved > max (allowed - rounding, rounding));
      order(k) = min (ceil (1.5 * order(k)), rule.most);
    endfor
    for j = open(! any (pending(:,open), 1))
      series = weight .* vertcat (value{:,j});
      f(j,:) = sum (series, 1);
      err(j,:) = abs (weight') * vertcat (spread{:,j}) + remainder (series);
      terms(:,j) = {[]};
    endfor
  endwhile
  err(! isfinite (f) | isnan (err)) = Inf;
endfunction

## This balances rounding, exp (A / 2) eps, against aliasing, exp (-2 A).
function A = damping ()
  A = 14;
endfunction

## The trapezoidal rule gives g(t) = f(t) + q f(3t) + q^2 f(5t) + ..., with
## q = exp (-damping), so f(t) = g(t) - q g(3t) - q^2 (g(5t) - g(9t)) + O(q^3).
function [scale, weight] = aliasing (bounded)
  q = exp (-damping ());
  used = 1:merge (bounded, 2, 4);
  scale = [1; 3; 5; 9](used);
  weight = [1; -q; -q^2; q^2](used);
endfunction

## What the SERIES above leaves out.
function err = remainder (series)
  if (rows (series) == 2)
    err = 2 * exp (-2 * damping ());
  else
    last = sum (abs (series(3:4,:)), 1);
    err = last .* min (1, 8 * last ./ abs (series(2,:)));
  endif
endfunction

## Lengthen each series of TERMS, at its time in T, to its ORDER.
function [terms, count] = extend (transform, terms, t, order)
  known = cellfun ("rows", terms(:));
  fresh = order(:) - known;
  count = sum (fresh);
  owner = repelem ((1:numel (t))', fresh)(:);
  k = (0:count-1)' - (cumsum (fresh) - order(:))(owner);
  half = damping () / 2;
  factor = exp (half) * (1 - 2 * mod (k, 2)) ./ (1 + (k == 0));
  values = transform (complex (half, pi * k) ./ t(owner)) ./ t(owner) .* factor;
  terms = cellfun (@vertcat, terms(:), mat2cell (values, fresh),
                   "UniformOutput", false);
endfunction

## The Euler sum of the TERMS, and how far it may be from their limit.
function [value, moved, rounding] = euler_sum (terms)
  n = rows (terms);
  sums = invert_euler_weights (n) * terms;
  value = real (sums(1,:));
  ## The imaginary parts count too: at a jump J, where the real parts settle on
  ## its middle, they drift by J log (3/2) / pi, and 6 times that exceeds J / 2.
  moved = 6 * max (abs (sums - sums(1,:)), [], 1);
  ## Terms that still grow are on their way to a resonance.
  sizes = abs (terms);
  third = floor (n / 3);
  late = max (sizes(end-third+1:end,:), [], 1);
  rising = late > max (sizes(third:end-third,:), [], 1);
  moved(rising) = max (moved(rising), late(rising));
  rounding = 4 * eps * sum (sizes, 1);
endfunction
