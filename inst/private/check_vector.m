## SPDX-License-Identifier: GPL-3.0-or-later

## X as a full column of doubles, if it is a real vector or empty, without NaN.

function x = check_vector (caller, argname, x)
  if (! (check_is_real (x) && (isvector (x) || isempty (x))))
    error ("mrm:argument", "%s: %s is %s, but must be a real vector",
           caller, argname, text_of_class (x));
  endif
  x = full (double (x(:)));
  if (any (isnan (x)))
    error ("mrm:argument", "%s: %s(%d) is NaN; it must be a number",
           caller, argname, find (isnan (x), 1));
  endif
endfunction
