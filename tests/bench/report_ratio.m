## SPDX-License-Identifier: GPL-3.0-or-later

## Print a measured RATIO beside its TARGET, and return whether that is met.
## RELATION is ">=" or "<=".  The further arguments go to sprintf, for a line
## with the measurements behind the ratio.

function met = report_ratio (what, ratio, relation, target, varargin)
  met = merge (strcmp (relation, ">="), ratio >= target, ratio <= target);
  printf ("  %-44s %7.2fx  target %s %-4g %s\n      %s\n", what, ratio,
          relation, target, merge (met, "met", "MISSED"),
          sprintf (varargin{:}));
  fflush (stdout);
endfunction
