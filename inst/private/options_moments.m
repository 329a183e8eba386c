## SPDX-License-Identifier: GPL-3.0-or-later

## The options of a solver for moments, whose "type" is one of TYPES.  Pairs of
## a name and a default follow for options of its own.

function [options, given] = options_moments (caller, m, args, methods, types,
                                             varargin)
  [options, given] = options_solver (caller, m, args, methods, "type", "raw",
                                     "given", "", "width", 8, varargin{:});
  for i = 1:numel (given)
    switch (given{i})
      case "type"
        if (strcmpi (options.type, "normalised"))
          options.type = "normalized";
        endif
        options.type = types{check_name(caller, "\"type\"", options.type,
                                        types)};
      case "given"
        check_name (caller, "\"given\"", options.given, {"finite"});
        options.given = "finite";
      case "width"
        options.width = check_number (caller, "\"width\"", options.width,
                                      @(x) any (x == [1 2 4 8]),
                                      "1, 2, 4 or 8");
    endswitch
  endfor
endfunction
