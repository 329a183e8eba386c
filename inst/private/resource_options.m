## SPDX-License-Identifier: GPL-3.0-or-later

## The options of a function that transforms the model M, for a gateway: those
## of a solver that concern neither the start nor the accuracy.

function options = resource_options (caller, m, args)
  parse_options (caller, args,
                 struct ("threads", [], "progress", [], "memory", []));
  options = solver_options (caller, m, args, {"auto"});
endfunction
