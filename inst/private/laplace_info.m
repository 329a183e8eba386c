## SPDX-License-Identifier: GPL-3.0-or-later

## The info of "laplace", for a system from laplace_system.

function info = laplace_info (sys, err, nodes)
  info = struct ("method", "laplace", "error", err, "certified", false,
                 "steps", nodes, "states", sys.states);
endfunction
