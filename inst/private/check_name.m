## SPDX-License-Identifier: GPL-3.0-or-later

## The position of the string VALUE in the cell NAMES, in any letter case.

function index = check_name (caller, argname, value, names)
  choices = sprintf (", \"%s\"", names{:})(3:end);
  if (! (ischar (value) && isrow (value)))
    error ("mrm:argument", "%s: %s must be a string, one of %s",
           caller, argname, choices);
  endif
  index = find (strcmpi (value, names), 1);
  if (isempty (index))
    error ("mrm:argument", "%s: %s is \"%s\", but must be one of %s",
           caller, argname, value, choices);
  endif
endfunction
