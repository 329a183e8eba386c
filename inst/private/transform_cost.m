## SPDX-License-Identifier: GPL-3.0-or-later

## About the nanoseconds that the transform of the model M at the time T takes
## at COUNT nodes of sizes up to TOP: COST.steps by steps on the whole chain,
## and COST.basis by reducing it, if that converges.  COST.likely is for the
## method "transform" at all the times T.

function cost = transform_cost (m, t, relative = false, count = 32, top = 0)
  n = numel (m.reward);
  entries = nnz (m.Q) + 2 * rows (m.impulses);
  latest = max ([t(:); 0]);
  steps = latest * (max (-diag (m.Q)) + max ([0; m.impulses(:,3)]));
  ## The phases of two states may part by about 24 within a slice of the time.
  slices = max (4, top * latest * (max (m.reward) - min (m.reward)) / 24);
  if (relative)
    steps = 1.2 * steps + slices * (25 * sqrt (steps / slices) + 100);
  else
    steps = slices * (6 * sqrt (steps / slices) + 20);
  endif
  cost.steps = full (count / 4 * steps * (100 + 1.5 * (entries + 3 * n)));
  ## Forty vectors, each from a solve of sixty products.  A small chain is
  ## spanned whole, and then any number of nodes are cheap.
  cost.basis = (n > 40) * 40 * 60 * (2 * entries + 14 * n);
  ## Each time has an overhead in Octave, and nodes of its own.
  cost.likely = numel (unique (t)) * (3e7 + min (cost.steps, cost.basis));
endfunction
