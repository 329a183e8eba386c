## SPDX-License-Identifier: GPL-3.0-or-later

## As options_distribution, with the option "tail", whose default is "upper".

function options = excess_options (caller, m, args, varargin)
  options = options_distribution (caller, m, args, "tail", "upper",
                                  varargin{:});
  if (! any (strcmpi (args(1:2:end), "tail")))
    options.tail = "upper";
  endif
endfunction
