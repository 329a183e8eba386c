## SPDX-License-Identifier: GPL-3.0-or-later

## VALUE as a double, if it is one real number that the predicate VALID accepts.
## WANTED says in words what it must be.

function value = check_number (caller, argname, value, valid, wanted)
  if (! (check_is_real (value) && isscalar (value)))
    error ("mrm:argument", "%s: %s is %s, but must be %s",
           caller, argname, text_of_class (value), wanted);
  endif
  value = full (double (value));
  if (! valid (value))
    error ("mrm:argument", "%s: %s is %.15g, but must be %s",
           caller, argname, value, wanted);
  endif
endfunction
