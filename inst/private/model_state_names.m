## SPDX-License-Identifier: GPL-3.0-or-later

## The names of the states INDEX of the model M as a row cell for a plot, or,
## if it has no names, their numbers written with the printf TEMPLATE.

function names = model_state_names (m, index, template)
  if (isempty (m.names))
    names = arrayfun (@(i) sprintf (template, i), index(:)',
                      "UniformOutput", false);
  else
    ## Octave pastes text into gnuplot's commands, where these are syntax.
    names = regexprep (m.names(index)(:)', '["`\\\x00-\x1f]', "?");
  endif
endfunction
