## SPDX-License-Identifier: GPL-3.0-or-later

## A table of two million transitions with distinct rates, written against
## fprintf and read against dlmread, neither of which deals with a model.

function met = bench_tables (scale)
  n = max (1000, round (4e5 * scale));
  rand ("state", 1);
  from = repelem ((1:n)', 5);
  to = mod (from + repmat ([0; 1; 6; 99; 499], n, 1), n) + 1;
  T = [from, to, rand(5 * n, 1)];
  m = mrm_transitions (T, rand (n, 1));
  files = strcat (tempname (), {".csv", ".txt"});
  remove = onCleanup (@() delete (files{:}));

  seconds = best_times ({@() mrm_write(files{1}, m, "progress", false), ...
                         @() print_rows(files{2}, T)});
  met = report_ratio ("mrm_write against fprintf", seconds(2) / seconds(1),
                      ">=", 5, "%.3g s against %.3g s on %d transitions",
                      seconds(1), seconds(2), rows (T));
  [seconds, results] = best_times ({@() mrm_read(files{1}, "progress", false),
                                    @() dlmread(files{1}, ",", 1, 0)}');
  assert (isequal (results{1}.Q, m.Q));
  met(2) = report_ratio ("a table against dlmread", seconds(2) / seconds(1),
                         ">=", 5, "%.3g s against %.3g s", seconds(1),
                         seconds(2));
endfunction

function file = print_rows (file, T)
  fid = fopen (file, "w");
  fprintf (fid, "%d,%d,%.17g\n", T');
  fclose (fid);
endfunction
