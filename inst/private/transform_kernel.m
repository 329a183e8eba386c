## SPDX-License-Identifier: GPL-3.0-or-later

## The integrals that turn the terms exp (S x) of a density into its tails, over
## exp (tilt * EDGE).  For each of the nodes S and each level X, this is the
## integral from the level to FAR of exp (S x), or for the excess that of (x -
## X) exp (S x).  An infinite FAR is where the terms have vanished.
##
## On a lattice they are sums, from the EDGE half-way between the points next to
## the level.  Elsewhere the edge is the level.  QUERY has the rows x and edge,
## the flag `excess`, and the scalars lattice and tilt.

function K = transform_kernel (s, query, far)
  distance = far - query.edge;
  if (query.lattice)
    inverse = 1 ./ (2 * sinh (s / 2));
    slope = -inverse ./ tanh (s / 2) / 2;
  else
    inverse = 1 ./ s;
    slope = -inverse .^ 2;
  endif
  offset = query.edge - query.x;
  if (isinf (far))
    rise = -1;
    outer = 0;
  else
    rise = expm1 (s .* distance);
    outer = distance .* (rise + 1);
  endif
  if (query.excess)
    K = outer .* inverse + rise .* (slope + offset .* inverse);
    at_zero = distance .* (distance / 2 + offset);
  else
    K = merge (distance < 0, -1, 1) .* rise .* inverse;
    at_zero = abs (distance);
  endif
  if (any (s == 0))
    K(s == 0,:) = at_zero;
  endif
  K .*= exp ((s - query.tilt) .* query.edge);
endfunction
