## SPDX-License-Identifier: GPL-3.0-or-later

## Quantiles at finite times from one start, by bisection on Bernstein
## polynomials.  info.doubt is the error in their probabilities.

function [y, info, met] = quantile_by_bernstein (options, m, t, p)
  options.quantiles = true;
  [y, info] = cdf_by_bernstein (options, m, t, p);
  met = ! isfield (info, "costly");
endfunction
