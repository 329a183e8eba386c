## SPDX-License-Identifier: GPL-3.0-or-later

## Refuse a model that is too large before anything is allocated for it.
## LIMIT, unless it is absent or empty, replaces the bytes that are available.

function check_size (caller, states, transitions, limit)
  ## The peak, while lists of transitions and the sparse matrix coexist.
  needed = 100 * max (states, transitions);
  if (states > intmax ("int32"))
    error ("mrm:limit", "%s: %.15g states are more than the limit of 2^31 - 1",
           caller, states);
  elseif (nargin > 3 && ! isempty (limit))
    available = limit;
  elseif (needed < 1e8)
    return;
  else
    try
      available = memory ().ram_available_all_arrays;
    catch
      ## Octave cannot measure memory on every system.
      available = Inf;
    end_try_catch
  endif
  if (needed > available)
    error ("mrm:limit", ["%s: building %d states needs about %.3g GB, ", ...
                         "but %.3g GB are available"],
           caller, states, needed / 1e9, available / 1e9);
  endif
endfunction
