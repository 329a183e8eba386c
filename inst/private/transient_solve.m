## SPDX-License-Identifier: GPL-3.0-or-later

## The state probabilities of a Markov model at the times T or, unless W is
## empty, their products with its columns, which lie in [0, 1].

function [P, info] = transient_solve (options, m, t, W)
  [P, info] = method_choose ("transient", options, m, t, W);
endfunction
