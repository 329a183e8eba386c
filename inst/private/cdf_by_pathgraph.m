## SPDX-License-Identifier: GPL-3.0-or-later

## The distribution at finite times from one start, by the path graph.

function [F, info, met] = cdf_by_pathgraph (options, m, t, y)
  options.budget = cdf_budget (options);
  [F, info, met] = cdf_by_steps (@__mrm_pathgraph__, options, m, t, y);
endfunction
