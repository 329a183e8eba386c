## SPDX-License-Identifier: GPL-3.0-or-later

## The values of the option "method" for a function that asks these questions of
## method_table.

function names = method_names (varargin)
  names = {"auto"};
  for question = varargin
    names = [names, {method_table(question{1}).name}];
  endfor
endfunction
