## SPDX-License-Identifier: GPL-3.0-or-later

## Whole calls of mrm_steady on the large QVBS benchmarks, checked against their
## references, in units of one product p Q.

function met = bench_steady (scale)
  if (scale < 1)
    sizes = [32, 3, 127];
    references = repmat ([0, Inf], 3, 1);
  else
    sizes = [128, 5, 511];
    ## Kanban's published interval is 0.3071247593 (1 +- 1e-10), which is
    ## narrower than the rounding of those ten digits.  The digits are checked.
    references = [0.9979378910002062, 0.9979378911997938
                  0.30712475925, 0.30712475935
                  0, Inf];
  endif
  m = mrm_example ("cluster", "workstations", sizes(1));
  m = mrm_model (m, "reward", m.labels.premium);
  met(1) = measure (sprintf ("cluster, N = %d", sizes(1)), m, references(1,:));
  met(2) = measure (sprintf ("kanban, %d cards", sizes(2)),
                    mrm_example ("kanban", "cards", sizes(2)), references(2,:));
  met(3) = measure (sprintf ("tandem, c = %d", sizes(3)),
                    mrm_example ("tandem", "capacity", sizes(3)),
                    references(3,:));
  side = round (100 * min (scale, 1) ^ (1/3));
  met(4) = measure (sprintf ("cube of side %d", side), grid_model (side),
                    [0, Inf]);
endfunction

function met = measure (name, m, reference)
  start = tic ();
  [p, info] = mrm_steady (m, "progress", false);
  seconds = toc (start);
  assert (info.rate >= reference(1) && info.rate <= reference(2));
  assert (max (info.error) <= 1e-10 && info.rate_error <= 1e-10 * info.rate);
  x = repmat (1 / numel (p), size (p));
  product = best_times ({@() x * m.Q});
  met = report_ratio ([name, ", in products"], seconds / product, "<=", 3000,
                      "%d states, %s, %d steps, %.3g s, %.0f MB, rate %.13g",
                      numel (p), info.method, info.steps, seconds,
                      info.memory / 1e6, info.rate);
endfunction
