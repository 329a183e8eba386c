## SPDX-License-Identifier: GPL-3.0-or-later

## The argument P of CALLER, as a vector of probabilities.

function p = check_probabilities (caller, p)
  p = check_vector (caller, "P", p);
  bad = find (p < 0 | p > 1, 1);
  if (! isempty (bad))
    error ("mrm:argument", "%s: P(%d) is %g; it must lie between 0 and 1",
           caller, bad, p(bad));
  endif
endfunction
