## SPDX-License-Identifier: GPL-3.0-or-later

## About the nanoseconds of one step of uniformization on the model M, for the
## moments up to ORDER: an overhead, and one for each transition and vector of
## eight orders.  A transition that pays counts five times.

function cost = method_step (m, order)
  cost = 150 + (nnz (m.Q) + 4 * rows (m.impulses)) * (1 + order / 8);
endfunction
