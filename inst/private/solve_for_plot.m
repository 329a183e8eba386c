## SPDX-License-Identifier: GPL-3.0-or-later

## Call SOLVER (M, T, ...) for mrm_plot, and return the times as a sorted
## column with the rows of the result in the same order.  The solver checks the
## arguments; its errors are raised in the name that the user called.

function [t, result] = solve_for_plot (solver, m, t, varargin)
  if (isnumeric (t) && (isempty (t) || any (isinf (t(:)))))
    error ("mrm:argument", "mrm_plot: T must be one or more finite times");
  endif
  for i = find (strcmpi (varargin(1:end-1), "initial"))
    if (strcmpi (varargin{i+1}, "all"))
      error ("mrm:unsupported",
             "mrm_plot: \"initial\" must be one state or a distribution");
    endif
  endfor

  try
    result = solver (m, t, varargin{:});
  catch err;
    if (strncmp (err.identifier, "mrm:", 4))
      error (err.identifier, "%s",
             regexprep (err.message, '^mrm_\w+:', "mrm_plot:"));
    endif
    rethrow (err);
  end_try_catch
  [t, order] = sort (full (double (t(:))));
  result = result(order,:);
endfunction
