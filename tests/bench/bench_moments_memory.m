## SPDX-License-Identifier: GPL-3.0-or-later

## Memory beyond the model, against 12 bytes a transition and two vectors of
## moments a state, padded to a power of two.  The larger of the solver's own
## count and the growth of the process is judged.

function met = bench_moments_memory (scale)
  m = grid_model (round (100 * cbrt (scale)));
  met = [footprint(m, 1, "raw"), footprint(m, 2, "central"), ...
         footprint(m, 6, "raw")];
endfunction

function met = footprint (m, k, type)
  n = rows (m.Q);
  needed = 12 * nnz (m.Q > 0) + 2 * 8 * 2 ^ nextpow2 (k) * n;
  call = @() nthargout (2, @mrm_moments, m, 400, k, "type", type, "threads", 2,
                        "method", "uniformization", "progress", false);
  [resident, info] = resident_growth (call);
  assert (info.states, n);
  met = report_ratio (sprintf ("grid, %s moments to order %d", type, k),
                      max (info.memory, resident) / needed, "<=", 1.5,
                      "%d states: %.1f MB counted, %.1f resident, against %.1f",
                      n, [info.memory, resident, needed] / 1e6);
endfunction
