## SPDX-License-Identifier: GPL-3.0-or-later

## Call SOLVER (M, T, ...) for mrm_plot, and return the times as a sorted
## column with the rows of the result in the same order.

function [t, result] = plot_solve (solver, m, t, varargin)
  if (isnumeric (t) && (isempty (t) || any (isinf (t(:)))))
    error ("mrm:argument", "mrm_plot: T must be one or more finite times");
  endif
  result = plot_call (solver, m, t, varargin{:});
  [t, order] = sort (full (double (t(:))));
  result = result(order,:);
endfunction
