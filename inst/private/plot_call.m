## SPDX-License-Identifier: GPL-3.0-or-later

## Call SOLVER with the further arguments for mrm_plot.  The solver checks them;
## its errors are raised in the name that the user called.

function varargout = plot_call (solver, varargin)
  for i = find (strcmpi (varargin(1:end-1), "initial"))
    if (strcmpi (varargin{i+1}, "all"))
      error ("mrm:unsupported",
             "mrm_plot: \"initial\" must be one state or a distribution");
    endif
  endfor

  try
    [varargout{1:nargout}] = solver (varargin{:});
  catch err;
    if (strncmp (err.identifier, "mrm:", 4))
      error (err.identifier, "%s",
             regexprep (err.message, '^mrm_\w+:', "mrm_plot:"));
    endif
    rethrow (err);
  end_try_catch
endfunction
