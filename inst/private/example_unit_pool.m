## SPDX-License-Identifier: GPL-3.0-or-later

## The sparse rate matrix of N units that each fail at rate FAILURE and share
## one repairer of rate REPAIR.  In state i, i - 1 units are down.

function rates = example_unit_pool (n, failure, repair)
  rates = sparse (1:n, 2:n+1, (n:-1:1) * failure, n + 1, n + 1) ...
          + sparse (2:n+1, 1:n, repair, n + 1, n + 1);
endfunction
