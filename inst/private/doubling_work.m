## SPDX-License-Identifier: GPL-3.0-or-later

## A LAW of work in a form that doubling can take.  Either it has only atoms,
## at PLACES with MASSES, or PLACES is empty and RATES holds the rates
## of the model M extended by its phases.  State i in phase p is then
## i + n (p - 1), and the last n states are the ends of the job, in each state.
## Row i of ENTRY is the extended start for a start in state i.

function [places, masses, rates, entry] = doubling_work (options, m, law)
  job = struct ("caller", options.caller, "job", "check");
  __mrm_law__ (job, law, []);
  job.job = "atoms";
  [atoms, dropped] = __mrm_law__ (job, law, 1e5);
  places = masses = rates = entry = [];
  if (dropped == 0 && abs (sum (atoms(:,2), "extra") - 1) <= 8 * eps)
    places = atoms(:,1);
    masses = atoms(:,2);
    return;
  endif

  [alpha, T, ok, exits, atom] = phases_of_law (law, options.caller);
  if (! ok)
    error ("mrm:unsupported", ["%s: \"doubling\" needs a law of work that ", ...
                               "is discrete or phase-type; use \"auto\""],
           options.caller);
  endif
  ## The gateway refuses negative rewards and impulses, for no work at no cost.
  options.by_work = true;
  __mrm_doubling_state__ (options, m, [], []);
  n = rows (m.Q);
  phases = numel (alpha);
  check_size (options.caller, n * phases, phases * nnz (m.Q) + n * nnz (T),
              options.memory);
  off = @(A) A - diag (diag (A));
  R = sparse (1:n, 1:n, m.reward);
  rates = [kron(speye (phases), off (m.Q)) + kron(off (T), R), ...
           kron(sparse (exits), R); sparse(n, n * (phases + 1))];
  entry = kron (sparse ([alpha, atom]), speye (n));
endfunction
