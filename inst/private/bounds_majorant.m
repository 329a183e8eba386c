## SPDX-License-Identifier: GPL-3.0-or-later

## An upper bound on P(X <= x) for each entry of the column X, or NaN.  MU has
## the moments of X from order 0, DOUBT their errors, and ENDS holds X.
##
## Let p be the polynomial of least degree that equals the step 1{u <= x} at x
## and at the finite ENDS, and touches it at the NODES in x's row.  Between the
## ends p is nowhere below the step, whatever the nodes (Markov and Stieltjes),
## so P(X <= x) <= E p(X).  Each quantity carries a bound on its rounding error.

function bound = bounds_majorant (mu, doubt, x, nodes, ends)
  ## The zeros come first, as factors of p, so a small bound keeps its digits.
  z = sort ([x, nodes, nodes, repmat(ends(isfinite (ends)), rows (x), 1)], 2,
            "descend");
  count = columns (z);
  valid = (x > ends(1) & x < ends(2)
           & sum (diff (z, 1, 2) == 0, 2) == columns (nodes));

  ## Divided differences.  The slope at a double node is 0.
  c = double (z <= x);
  slack = zeros (size (c));
  for j = 2:count
    gap = z(:,j:end) - z(:,1:end-j+1);
    gap(gap == 0) = Inf;
    c(:,j:end) = diff (c(:,j-1:end), 1, 2) ./ gap;
    slack(:,j:end) = ((slack(:,j:end) + slack(:,j-1:end-1)) ./ abs (gap)
                      + 2 * eps * abs (c(:,j:end)) + realmin);
  endfor

  ## From Newton's form to powers.
  for j = count-1:-1:1
    term = z(:,j) .* c(:,j+1:end);
    c(:,j:end-1) -= term;
    slack(:,j:end-1) += (abs (z(:,j)) .* slack(:,j+1:end) + realmin
                         + eps * (abs (term) + abs (c(:,j:end-1))));
  endfor
  mu = mu(1:count)';
  doubt = doubt(1:count)';
  margin = abs (c) * (doubt + count * eps * abs (mu)) ...
           + slack * (abs (mu) + doubt);
  bound = c * mu + (1 + 1e-12) * margin;
  bound(! (valid & bound >= 0)) = NaN;
endfunction
