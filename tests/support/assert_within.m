## SPDX-License-Identifier: GPL-3.0-or-later

## Check that OBSERVED has the shape of EXPECTED and that each entry lies within
## BOUND of it.  BOUND is absolute and may be zero; NaN never passes.

function assert_within (observed, expected, bound)
  assert (size (observed), size (expected));
  bound += zeros (size (expected));
  i = find (! (abs (observed - expected) <= bound), 1);
  if (! isempty (i))
    error ("entry %d is %.17g, not %.17g: off by %.3g, where %.3g is allowed",
           i, observed(i), expected(i), abs (observed(i) - expected(i)),
           bound(i));
  endif
endfunction
