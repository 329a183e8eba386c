## SPDX-License-Identifier: GPL-3.0-or-later

## The method, certified and steps of a result that was made from several, whose
## infos are in the cell PARTS.

function info = cvar_join_info (parts)
  field = @(name) cellfun (@(part) part.(name), parts, "UniformOutput", false);
  methods = unique (ostrsplit (strjoin (field ("method"), "+"), "+"), "stable");
  info = struct ("method", strjoin (methods, "+"),
                 "certified", all ([field("certified"){:}]),
                 "steps", sum ([field("steps"){:}]));
endfunction
