## SPDX-License-Identifier: GPL-3.0-or-later

## Places for the nodes of a small graph, as a column of complex numbers.
## LINKED is its n-by-n adjacency matrix, whose directions are ignored.
##
## Distances in the plane are fitted to those in the graph by stress
## majorization, with weights 1/d^2.  The result is the same on every call, has
## its long axis horizontal and node 1 at the upper left, and no two nodes are
## closer than 1.

function z = plot_graph_layout (linked)
  n = rows (linked);
  if (n == 1)
    z = 0;
    return;
  endif
  D = hop_counts (linked | linked');
  W = 1 ./ D .^ 2;
  W(1:n+1:end) = 0;
  inverse = pinv (diag (sum (W, 2)) - W);

  ## Classical scaling gives the rough shape.  It can put nodes on top of one
  ## another, which a small circle undoes.
  J = eye (n) - 1 / n;
  G = -J * D .^ 2 * J / 2;
  [V, lambda] = eig ((G + G') / 2, "vector");
  z = V(:,[n, n-1]) * (sqrt (max (lambda([n, n-1]), 0)) .* [1; 1i]);
  if (least_distance (z) < 0.1)
    z += 0.05 * exp (2i * pi * (1:n)' / n);
  endif
  for iteration = 1:300
    z = inverse * sum (W .* D .* sign (z - z.'), 2);
  endfor

  z *= exp (-0.5i * arg (sum (z .^ 2)));
  z = complex (real (z) * merge (real (z(1)) > 0, -1, 1),
               imag (z) * merge (imag (z(1)) < 0, -1, 1));
  z /= least_distance (z);
endfunction

function d = least_distance (z)
  d = min (abs (z - z.')(! eye (numel (z))));
endfunction

## Separate components are put just beyond the longest path.
function D = hop_counts (linked)
  D = 1 ./ full (linked);
  D(1:rows (D)+1:end) = 0;
  for k = 1:rows (D)
    D = min (D, D(:,k) + D(k,:));
  endfor
  D(isinf (D)) = max (D(isfinite (D))) + 1;
endfunction
