## SPDX-License-Identifier: GPL-3.0-or-later

## Invert the transform F at the row of times T from 2 N + 1 terms of its
## Fourier series, summed as a continued fraction (de Hoog, Knight and Stokes
## 1982).  The period is 4 T, so the series is a power series at z = i.

function f = invert_dehoog (F, t, n)
  damping = 34;
  z = 1i;
  a = F (complex (damping / 4, pi / 2 * (0:2*n)') ./ t);
  a(1,:) /= 2;

  ## The quotient-difference algorithm gives the coefficients d.
  d = a;
  e = zeros (size (a));
  q = a(2:end,:) ./ a(1:end-1,:);
  for r = 1:n
    e = q(2:end,:) - q(1:end-1,:) + e(2:rows (q),:);
    d(2*r+[0 1],:) = -[q(1,:); e(1,:)];
    q = q(2:end-1,:) .* e(2:end,:) ./ e(1:end-1,:);
  endfor
  ## A fraction that ends early leaves 0 / 0.
  d([false(size (t)); ! isfinite(d(2:end,:))]) = 0;

  ## The last coefficients, repeated for ever, stand for the rest.
  h = (1 + (d(end-1,:) - d(end,:)) * z) / 2;
  rest = h .* (sqrt (1 + d(end,:) * z ./ h .^ 2) - 1);
  for k = 2*n:-1:2
    rest = d(k,:) * z ./ (1 + rest);
  endfor
  f = exp (damping / 4) * real (d(1,:) ./ (1 + rest)) ./ (2 * t);
endfunction
