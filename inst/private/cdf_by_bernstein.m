## SPDX-License-Identifier: GPL-3.0-or-later

## The distribution at finite times from one start, by Bernstein polynomials.

function [F, info, met] = cdf_by_bernstein (options, m, t, y)
  if (isempty (options.budget))
    rival = transform_cost (m, t).likely;
    options.budget = method_limits ().first_distribution (rival);
  endif
  options.budget = cdf_budget (options);
  [F, info, met] = cdf_by_steps (@__mrm_bernstein__, options, m, t, y);
endfunction
