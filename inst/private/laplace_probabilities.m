## SPDX-License-Identifier: GPL-3.0-or-later

## The probabilities of a system from laplace_system at the times T, in place of
## those at 0 in P, with their errors ERR.  If RANDOM, T is the mean of an
## exponential time.

function [P, info, met] = laplace_probabilities (sys, t, P, err, random)
  nodes = 0;
  for group = laplace_groups (t)
    at = group{1};
    span = min (t(at)) + (max (t(at)) - min (t(at))) / 2;
    rule = laplace_rule (sys, span);
    if (random)
      [f, doubt] = rule.transform (1);
      doubt += rule.drift * abs (f);
      count = 1;
    else
      [f, doubt, count] = invert_shared (rule, t(at) / span);
    endif
    P(at,:) = min (max (real (f), 0), 1);
    err(at,:) = min (doubt, 1);
    nodes += count;
  endfor
  met = all (err(:) <= sys.options.tol);
  info = laplace_info (sys, err, nodes);
endfunction
