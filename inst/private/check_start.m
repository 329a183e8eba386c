## SPDX-License-Identifier: GPL-3.0-or-later

## The value of "initial" for the model M, as a state number or a row of
## weights.  A string is the name of a state, or a label of one state.  The core
## checks that the weights are a distribution.

function start = check_start (caller, m, start)
  n = numel (m.reward);
  if (ischar (start) && isrow (start))
    name = start;
    start = model_state_set (caller, m, name, "\"initial\"");
    if (numel (start) != 1)
      error ("mrm:argument",
             ["%s: \"initial\" is \"%s\", which holds in %d ", ...
              "states; give one state or a distribution"],
             caller, name, numel (start));
    endif
  elseif (isscalar (start))
    start = check_number (caller, "\"initial\"", start,
                          @(x) x >= 1 && x <= n && x == fix (x),
                          sprintf ("a state from 1 to %d, or a distribution",
                                   n));
  else
    rounded = isa (start, "single");
    start = check_vector (caller, "\"initial\"", start)';
    if (numel (start) != n)
      error ("mrm:argument",
             "%s: \"initial\" has %d entries, but the model has %d states",
             caller, numel (start), n);
    elseif (rounded && abs (sum (start) - 1) < 1e-5)
      start /= sum (start);
    endif
  endif
endfunction
