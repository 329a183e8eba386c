## SPDX-License-Identifier: GPL-3.0-or-later

## The options of a function that transforms the model M, for a gateway: those
## of a solver that concern neither the start nor the accuracy.

function options = options_resources (caller, m, args)
  options_parse (caller, args,
                 struct ("threads", [], "progress", [], "memory", []));
  options = options_solver (caller, m, args, {"auto"});
endfunction
