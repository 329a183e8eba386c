## SPDX-License-Identifier: GPL-3.0-or-later

## The sorted column of the states of M in SET: indices, a logical mask, or the
## name of a label or else of a state.

function index = model_state_set (caller, m, set, argname)
  n = numel (m.reward);
  if (ischar (set) && isrow (set))
    if (isfield (m.labels, set))
      mask = m.labels.(set);
      if (! (check_is_real (mask) && numel (mask) == n))
        error ("mrm:model", "%s: the label \"%s\" must have %d logical entries",
               caller, set, n);
      endif
      index = find (mask(:));
    else
      index = find (strcmp (m.names(:), set));
      if (isempty (index))
        known = strjoin (fieldnames (m.labels)', ", ");
        error ("mrm:argument",
               "%s: %s is \"%s\", which names no label or state (labels: %s)",
               caller, argname, set, merge (isempty (known), "none", known));
      endif
    endif
  elseif (islogical (set))
    if (! (isvector (set) && numel (set) == n))
      error ("mrm:argument", "%s: %s is %s, but a mask must have %d entries",
             caller, argname, text_of_class (set), n);
    endif
    index = find (set(:));
  else
    index = check_vector (caller, argname, set);
    bad = find (index < 1 | index > n | index != fix (index), 1);
    if (! isempty (bad))
      error ("mrm:argument",
             "%s: %s(%d) is %g, but states are whole numbers from 1 to %d",
             caller, argname, bad, index(bad), n);
    endif
    index = unique (index);
  endif
  index = index(:);
endfunction
