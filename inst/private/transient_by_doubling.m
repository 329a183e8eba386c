## SPDX-License-Identifier: GPL-3.0-or-later

## As transient_solve, by squaring a dense matrix.

function [P, info, met] = transient_by_doubling (options, m, t, W)
  [P, info, met] = __mrm_doubling_state__ (options, m, t, W);
endfunction
