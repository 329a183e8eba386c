## SPDX-License-Identifier: GPL-3.0-or-later

## The order K of a moment, as a double.

function k = check_order (caller, argname, k)
  k = check_number (caller, argname, k, @(x) x >= 1 && x == fix (x),
                    "a positive whole number");
  if (k > 64)
    error ("mrm:limit", "%s: %s is %g; the highest order is 64",
           caller, argname, k);
  endif
endfunction
