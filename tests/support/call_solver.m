## SPDX-License-Identifier: GPL-3.0-or-later

## Make the CALL, a row of solver_table, with further options.  The result of
## mrm_bounds is its lower bound.

function [result, info] = call_solver (call, varargin)
  out = cell (1, nargout (call.name));
  [out{:}] = feval (call.name, call.model, call.x{:}, call.rest{:},
                    "method", call.method, varargin{:});
  [result, info] = out{[1, end]};
endfunction
