## SPDX-License-Identifier: GPL-3.0-or-later

## R as a column of N reward rates; one number serves for every state.

function r = check_reward (caller, argname, r, n)
  if (! (check_is_real (r) && isvector (r)))
    error ("mrm:argument", "%s: %s is %s, but must be a vector of reward rates",
           caller, argname, text_of_class (r));
  elseif (numel (r) != n && ! isscalar (r))
    error ("mrm:model", "%s: %s has %d entries, but the model has %d states",
           caller, argname, numel (r), n);
  endif
  r = full (double (r(:))) + zeros (n, 1);
endfunction
