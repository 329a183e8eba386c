## SPDX-License-Identifier: GPL-3.0-or-later

## The checked model M and a solver's OPTIONS, for a method that needs a Markov
## model.  A semi-Markov one is expanded, and a start that is given in its own
## states moves to their phases.  PHASES is empty for a Markov model, and
## otherwise has the fields state and entry of phases_expand.  With "all", the
## caller combines its results for the phases by the rows of PHASES.entry.

function [m, options, phases] = phases_as_markov (m, options)
  phases = [];
  if (strcmp (m.kind, "markov"))
    return;
  endif
  [m, phases.state, phases.entry] = phases_expand (options, m);
  start = options.initial;
  if (isnumeric (start) && ! isempty (start))
    if (isscalar (start))
      m.initial = full (phases.entry(start,:));
    else
      m.initial = full (start * phases.entry);
    endif
    options.initial = [];
  endif
endfunction
