## SPDX-License-Identifier: GPL-3.0-or-later

## An element of net.activities with no option given.

function activity = net_new_activity (name)
  activity = struct ("name", {name}, "rate", [], "weight", [], "priority", [],
                     "takes", [], "when", [], "gives", [], "cases", []);
endfunction
