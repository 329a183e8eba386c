## SPDX-License-Identifier: GPL-3.0-or-later

## T as a column of doubles that are not negative.  Inf passes.

function t = check_times (caller, argname, t)
  t = check_vector (caller, argname, t);
  if (any (t < 0))
    i = find (t < 0, 1);
    error ("mrm:argument", "%s: %s(%d) is %g; it must not be negative",
           caller, argname, i, t(i));
  endif
endfunction
