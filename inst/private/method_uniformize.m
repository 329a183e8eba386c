## SPDX-License-Identifier: GPL-3.0-or-later

## The methods "uniformization" and "stationary" of method_table.
##
## The core extrapolates if it is given a budget.  It finishes a plain sum that
## costs at most that, and otherwise waits for the chain to mix until its
## patience runs out.

function [result, info, met] = method_uniformize (question, options, m, x, ...
                                                  varargin)
  of_moments = question(end) == "s";
  if (strcmp (options.method, "uniformization"))
    options.budget = 0;
  else
    order = 0;
    if (of_moments)
      order = varargin{1};
    endif
    [options.budget, options.patience] = allow (options, method_step (m,
                                                                      order));
  endif

  switch (question)
    case "moments"
      [result, bound, info, met] = __mrm_moments__ (options, m, x, varargin{:});
    case "completion_moments"
      [result, bound, info, met] = __mrm_duration__ (options, m, x,
                                                     varargin{:});
    case "transient"
      [result, info] = __mrm_transient__ (options, m, x, varargin{:});
    case "completion_state"
      [result, info] = __mrm_completion_state__ (options, m, x);
  endswitch
  if (of_moments)
    info.error = bound;
    info.certified = true;
  else
    met = ! any (info.error(:) > options.tol);
  endif
  if (isfield (info, "unmixed"))
    info.costly = info.unmixed;
    met = false;
  endif
endfunction

function [budget, patience] = allow (options, step)
  limits = method_limits ();
  if (isempty (options.budget))
    budget = limits.short_sum * step;
    patience = limits.first_wait (step);
  elseif (strcmp (options.method, "stationary"))
    budget = Inf;
    patience = limits.named_wait (step);
  else
    ## If the plain sum is the best rival, a trial may as well finish it.
    budget = options.budget / limits.trial_share;
    patience = min (options.budget, limits.longest_wait (step));
  endif
endfunction
