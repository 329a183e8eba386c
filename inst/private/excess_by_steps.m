## SPDX-License-Identifier: GPL-3.0-or-later

## The excess at finite times and finite levels from one start, by "bernstein"
## or "pathgraph".  SOLVE is that method's solver for the question "cdf".
##
## Both leave out paths of a total probability d, which they keep below their
## tolerance.  Let J be the sum of a path's impulses toward the tail, a the
## largest of them, and p the largest rate at which a state pays them.  Then
## E exp (J / a) <= exp ((e - 1) p t / a), and by Jensen's inequality the mean
## of J on any event of probability d is at most (e - 1) p t + a log (1 / d).

function [E, info, met] = excess_by_steps (solve, options, m, t, y)
  side = merge (strcmp (options.tail, "upper"), 1, -1);
  amount = max (side * m.impulses(:,4), 0) .* (m.impulses(:,3) > 0);
  pace = max ([accumarray(m.impulses(:,1), m.impulses(:,3) .* amount); 0]);
  reach = max (t(:) * max (side * m.reward) - side * y(:)', 0);
  ## With e / d for 1 / d, d times this rises with d, so a bound on d will do.
  gain = @(d) (reach + (e - 1) * pace * t(:)
               + max ([amount; 0]) * (1 - log (max (d, realmin))));

  ## Half of the error is left for rounding, and the scale covers the tails of
  ## the binomial weights.
  least = 1e-280;
  allowed = excess_allowed (options, m, t, y, 0);
  share = @(d) allowed ./ (2 * gain (d) + allowed / options.tol);
  limit = @(d) max (min ([share(d)(t > 0,:)(:); options.tol]), least);
  inner = options;
  inner.tol = limit (limit (least));
  inner.excess = true;
  [E, info] = solve (inner, m, t, y);
  met = ! isfield (info, "costly");
  if (met)
    missed = min (info.missed, 1);
    info.error += missed .* gain (missed);
    info.error(E == 0 & gain (1) == 0) = 0;
    met = all ((info.error <= excess_allowed (options, m, t, y, E))(:));
  endif
  ## These are in units of probability.
  info = rmfield (info, intersect (fieldnames (info),
                                   {"missed", "depth_error", "path_error"}));
endfunction
