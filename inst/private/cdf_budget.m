## SPDX-License-Identifier: GPL-3.0-or-later

## The nanoseconds that a method may spend on a distribution at finite times.
## Only "auto" limits them beyond OPTIONS.budget.

function budget = cdf_budget (options)
  budget = options.budget;
  if (strcmp (options.method, "auto"))
    budget = min (budget, method_limits ().longest_distribution);
  endif
endfunction
