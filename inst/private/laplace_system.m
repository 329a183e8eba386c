## SPDX-License-Identifier: GPL-3.0-or-later

## The system of __mrm_resolvent__ for the Markov model M, whose CLOCK has a
## rate for each state, with the moments up to ORDER of a reward that is yet to
## be set, or with the probabilities that ENDS weights.

function sys = laplace_system (options, m, clock, order, ends)
  job = struct ("clock", full (clock), "order", order, "ends", full (ends));
  sys = __mrm_resolvent__ (options, m, job, []);
  sys.options = options;
  sys.model = m;
  sys.job = job;
  n = numel (clock);
  start = merge (isempty (options.initial), m.initial, options.initial);
  sys.starts = merge (ischar (start), n, 1);
  sys.mass = 1;
  if (ischar (start))
    sys.doomed = sys.doomed';
  elseif (isscalar (start) && n > 1)
    sys.doomed = sys.doomed(start);
  else
    sys.doomed = any (sys.doomed(start > 0));
    sys.mass = sum (full (start), "extra");
  endif
  sys.width = (order + 1) * merge (isempty (ends), n, columns (ends)) ...
              * sys.starts;
  sys.states = nnz (sys.live);
  running = sys.live & clock > 0;
  sys.fastest = max ([0; -full(diag (m.Q))(running) ./ clock(running)]);
  ## Of one node, in about nanoseconds.
  solves = merge (order > 0, 2 * order + 2, 1 + max (columns (ends), 1));
  sys.cost = 0.4 * sys.factor + (6 + 2 * solves) * sys.solve ...
             + 10 * nnz (m.Q) + 2 * order ^ 2 * rows (m.impulses) ...
             + 30 * sys.width + 2e3;
endfunction
