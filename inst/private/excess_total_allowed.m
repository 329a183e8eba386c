## SPDX-License-Identifier: GPL-3.0-or-later

## As excess_allowed, at t = Inf.  E has a row for each of the levels Y and a
## column for each start of the excess_total_law LAW.  Neither E nor the result
## is divided by LAW.given yet.

function allowed = excess_total_allowed (options, law, y, E)
  allowed = options.tol * max (max (abs (y), law.scale) .* law.given, abs (E));
  allowed(:,law.endless) = Inf;
endfunction
