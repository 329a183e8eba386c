## SPDX-License-Identifier: GPL-3.0-or-later

## Sum a Fourier series whose terms are KERNEL (K) times LINE.phi, for each of
## the COUNT columns of the kernel.  KERNEL takes the columns K that are wanted,
## and gives a row for each node.  The first LINE.order nodes are the
## frequencies 0, 1, ... times 2 pi / LINE.period; any others are distant peaks.
##
## TRUNCATION estimates the error from cutting the series, and NOISE that from
## the errors of the nodes.  Each column takes the way of summing that seems
## best.  An estimate may be small by chance, so it is quadrupled as far as it
## stays below SPARE, which is an error that does no harm.

function [value, truncation, noise] = transform_series (line, kernel, count,
                                                        spare = 0)
  n = line.order;
  weight = 2 * ones (size (line.phi)) / line.period;
  weight(1) /= 2;
  weight(line.index == line.period / 2 & line.lattice) /= 2;
  terms = weight .* line.phi;
  errors = weight .* line.err;
  last = max (n - max ([3, ceil(n / 8), line.recurrence]) + 1, 2):n;
  if (line.complete || numel (terms) > n)
    taper = lower = zeros (0, numel (terms));
  else
    [taper, lower] = tapers (n, line.sharpness);
  endif
  ## A peak among the late terms is hidden by every taper alike.
  late = ceil (0.6 * n):n;
  above = abs (line.phi) - line.err;
  rising = max (above(late)) > 2 * max (abs (line.phi(ceil (0.4 * n):late(1))));
  ways = rows (taper);
  taper = [ones(1, numel (terms)); taper];

  value = truncation = noise = zeros (count, 1);
  chunk = ceil (2 ^ 20 / numel (terms));
  for first = 1:chunk:count
    k = first:min (first + chunk - 1, count);
    K = kernel (k);
    sizes = abs (K);
    K .*= terms;
    ## Terms that fall as 1 / k^2 add up to n times the last.
    plain = max (abs (terms(last)) - errors(last), 0) .* sizes(last,:);
    plain = 2 * n * max (plain, [], 1) * ! line.complete;
    ## The imaginary parts count too.  At a jump J, where the real parts settle
    ## on its middle, they drift by J log (1.25) / pi, and 8 times that exceeds
    ## J / 2.  The least of several estimates is apt to be too small, so they
    ## are doubled.
    moved = 16 * abs (lower * K);
    cut = [plain; max(moved(1:ways,:),
                      moved(ways+1:end,:)) + rising * sum(abs (K(late,:)), 1)];
    spoilt = (abs (taper) .* (errors + 4 * eps * abs (terms))') * sizes;
    [~, best] = min (cut + spoilt, [], 1);
    best += (1 + ways) * (0:numel (k) - 1);
    value(k) = (taper * real (K))(best);
    truncation(k) = max (cut(best), min (4 * cut(best), spare));
    noise(k) = spoilt(best);
  endfor
endfunction

## Each row of TAPER has the weights of a way to sum N terms.  LOWER has how
## they change with a tenth fewer terms, and then with a fifth fewer.
##
## A slight corner is passed sooner by a blunter taper, so there are three.  A
## fourth leaves the first half of the terms whole, for a narrow bump.  A level
## on a corner leaves an error in powers of 1 / N.  The fifth way removes three
## of those, by Richardson's extrapolation.
function [taper, lower] = tapers (n, sharpness)
  orders = n * [1; 0.9; 0.8];
  W = [fall(n, orders, sharpness), fall(n, orders, 0.7 * sharpness), ...
       fall(n, orders, 0.45 * sharpness), fall(n, orders, 0.6 * sharpness,
                                               0.5)];
  if (n >= 200)
    richardson = poly (0.8 .^ (1:3)) / prod (1 - 0.8 .^ (1:3));
    scaled = fall (n, (orders * 0.8 .^ (0:3))(:), sharpness);
    W = [W, kron(richardson, eye (3)) * scaled];
  endif
  taper = reshape (W(1,:), n, [])';
  lower = [reshape(W(2,:), n, [])' - taper; reshape(W(3,:), n, [])' - taper];
endfunction

## Rows of N weights that fall from 1 to 0 over ORDERS terms, after the share
## FLAT of them, as the integral of the
## window exp (b sqrt (1 - x^2)).  A corner at the distance d then spoils the
## sum by only exp (-b), once the highest frequency is 2 b / d.
function W = fall (n, orders, b, flat = 0)
  x = 2 * (((n-1:-1:0) + 0.5) ./ orders - flat) / (1 - flat) - 1;
  W = cumsum (expm1 (b * sqrt (max (1 - x .^ 2, 0))), 2)(:,end:-1:1);
  W ./= W(:,1);
endfunction
