## SPDX-License-Identifier: GPL-3.0-or-later

## Invert the transform F at the row of times T by the midpoint rule with N
## nodes on the upper half of Talbot's contour, with the constants of Trefethen,
## Weideman and Schmelzer (2006).

function f = invert_talbot (F, t, n)
  theta = ((1:n)' - 0.5) * pi / n;
  phi = 0.6407 * theta;
  z = 2 * n * (0.5017 * theta .* cot (phi) - 0.6122 + 0.2645i * theta);
  slope = 2 * (0.5017 * (cot (phi) - phi ./ sin (phi) .^ 2) + 0.2645i);
  f = imag ((exp (z) .* slope).' * F (z ./ t)) ./ t;
endfunction
