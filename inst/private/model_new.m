## SPDX-License-Identifier: GPL-3.0-or-later

## A Markov model with the generator Q that earns nothing and starts in state 1.

function m = model_new (Q)
  n = rows (Q);
  m = struct ("kind", "markov", "Q", Q, "reward", zeros (n, 1),
              "impulses", zeros (0, 4), "initial", [1, zeros(1, n - 1)],
              "labels", struct (), "variables", struct (), "names", {{}});
endfunction
