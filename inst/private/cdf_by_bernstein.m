## SPDX-License-Identifier: GPL-3.0-or-later

## The distribution at finite times from one start, by Bernstein polynomials.

function [F, info, met] = cdf_by_bernstein (options, m, t, y)
  if (isempty (options.budget))
    options.budget = method_limits ().first_distribution;
  endif
  [F, info] = __mrm_bernstein__ (options, m, t, y);
  [info, met] = cdf_verdict (options, info);
endfunction
