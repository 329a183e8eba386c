## SPDX-License-Identifier: GPL-3.0-or-later

## Chebyshev-Markov-Stieltjes bounds on P(Y <= y), or on P(Y > y) if UPPER, as
## the two columns of B, for the rising column Y.  M has the mean and the
## central moments, ERR their errors, and SUPPORT the ends of an interval that
## holds Y.  ORDER is the highest moment that was of use.

function [B, order] = bounds_from_moments (M, err, support, y, upper)
  ## The ends are rounded products.  As in mrm_cdf, a level that equals the top
  ## one includes its atom.
  ends = support + [-4, 4] * eps .* min (abs (support), realmax);
  past = y >= support(2);
  inside = ! past & y >= ends(1) & y > -Inf;
  below = double (past | inside);     # at least P(Y <= y)
  above = double (! past);            # at least P(Y > y)
  order = 0;
  if (any (inside) && isfinite (M(1) + err(1)))
    [mu, doubt, unit] = standardize (M, err);
    blur = @(y) (err(1) + 4 * eps * abs (y - M(1))) / unit + realmin;
    x = (y(inside) - M(1)) / unit;
    ends = (ends - M(1)) / unit + [-1, 1] .* blur (ends);
    [both, order] = best_bounds (mu, doubt, ends, x, blur (y(inside)));
    below(inside) = both(:,1);
    above(inside) = both(:,2);
  endif
  below = flipud (cummin (flipud (below)));
  above = cummin (above);
  if (upper)
    B = [complement(below), above];
  else
    B = [complement(above), below];
  endif
endfunction

## 1 - P, rounded downward.  The second subtraction is exact.
function q = complement (p)
  q = 1 - p;
  q -= (1 - q < p) * eps / 2;
endfunction

## The moments MU, from order 0, of (Y - E Y) / UNIT, as far as they are finite.
## UNIT is a power of two, so the scaling is exact.
function [mu, doubt, unit] = standardize (M, err)
  spread = 1;
  if (numel (M) > 1 && isfinite (M(2) + err(2)))
    spread = sqrt (abs (M(2)) + err(2) + realmin);
  elseif (M(1) != 0)
    spread = abs (M(1));
  endif
  unit = 2 ^ floor (log2 (spread));
  both = [1, 0, M(2:end); 0, 0, err(2:end) + realmin];
  for j = 2:columns (both)
    both(:,j:end) /= unit;
  endfor
  both = both(:,cumsum (! all (isfinite (both))) == 0);
  mu = both(1,:);
  doubt = both(2,:);
endfunction

## The least upper bounds on P(X <= x + blur) and P(X >= x - blur), over the
## orders and over the ends of the support that a quadrature may include.
function [best, order] = best_bounds (mu, doubt, ends, x, blur)
  best = ones (numel (x), 2);
  used = zeros (size (best));
  ## Farther out, powers overflow and the bounds are below 1e-30 anyway.
  far = 1e15;
  x = [max(x + blur, -far), min(x - blur, far)];
  centre = min (max (x(:,1) / 2 + x(:,2) / 2, -far), far);
  mirrored = mu .* (-1) .^ (0:numel (mu) - 1);
  for take = logical ([0 0; 1 0; 0 1; 1 1])'
    fixed = ends(take);
    if (numel (fixed) >= numel (mu) || ! all (abs (fixed) < far))
      continue;
    endif
    ## The moments under the weight (u - a), (b - u) or their product.
    weighted = mu;
    for side = find (take')
      weighted = (3 - 2 * side) * (weighted(2:end)
                                   - ends(side) * weighted(1:end-1));
    endfor
    [alpha, beta] = jacobi_matrix (weighted);
    limits = merge (take', ends, [-Inf, Inf]);
    for n = 0:numel (alpha)
      nodes = radau_nodes (alpha(1:n), beta(1:n), centre);
      bound = [bounds_majorant(mu, doubt, x(:,1), nodes, limits), ...
               bounds_majorant(mirrored, doubt, -x(:,2), -nodes,
                               -fliplr (limits))];
      better = bound < best;
      best(better) = bound(better);
      used(better) = 2 * n + numel (fixed);
    endfor
  endfor
  order = max (used(:));
endfunction

## Chebyshev's algorithm: the monic orthogonal polynomials of the moments MU
## obey p_j = (u - alpha_j) p_(j-1) - beta_(j-1) p_(j-2).  It ends with beta = 0
## when the moments show no more atoms than that.
function [alpha, beta] = jacobi_matrix (mu)
  alpha = beta = zeros (1, 0);
  before = zeros (size (mu));
  shift = last = 0;
  while (numel (mu) >= 3 && mu(1) > 0)
    a = mu(2) / mu(1) - shift;
    shift = mu(2) / mu(1);
    next = mu(3:end) - a * mu(2:end-1) - last * before(3:numel (mu));
    last = next(1) / mu(1);
    if (! isfinite (a + last))
      break;
    endif
    alpha(end+1) = a;
    beta(end+1) = max (last, 0);
    [before, mu] = deal (mu, next);
  endwhile
endfunction

## Row i has the other nodes of the Gauss-Radau rule with the node X(i): the
## eigenvalues of the Jacobi matrix, extended to have that one (Golub, 1973).
function nodes = radau_nodes (alpha, beta, x)
  n = numel (alpha);
  nodes = zeros (numel (x), n);
  if (n == 0)
    return;
  endif
  corner = x;
  for j = 1:n
    corner = x - beta(j) ./ (corner - alpha(j));
  endfor
  ## Any nodes give a valid bound; one at infinity is moved closer.
  corner = min (max (corner, -1e8), 1e8);
  J = diag ([alpha, 0]) + diag (sqrt (beta), 1) + diag (sqrt (beta), -1);
  roots = zeros (n + 1, numel (x));
  for i = 1:numel (x)
    J(end) = corner(i);
    roots(:,i) = eig (J);
  endfor
  [~, own] = min (abs (roots - x'), [], 1);
  nodes = reshape (roots((1:n+1)' != own), n, [])';
endfunction
