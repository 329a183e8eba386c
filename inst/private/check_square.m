## SPDX-License-Identifier: GPL-3.0-or-later

## The square real matrix A as a sparse matrix of doubles.

function A = check_square (caller, argname, A)
  if (! check_is_real (A))
    error ("mrm:argument", "%s: %s is %s, but must be a real matrix",
           caller, argname, text_of_class (A));
  elseif (isempty (A) || ! issquare (A))
    error ("mrm:model", "%s: %s is %s, but must be square and not empty",
           caller, argname, text_of_class (A));
  endif
  A = sparse (double (A));
endfunction
