## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_read on a PRISM file of ten million transitions with rates of 16 digits,
## against dlmread, which only gives the numbers, and against a tenth of it.

function met = bench_read (scale)
  n = 10 * max (100, round (1e5 * scale));
  files = {[tempname(), ".tra"], [tempname(), ".tra"]};
  remove = onCleanup (@() delete (files{:}));
  jumps = [write_chain(files{1}, n), write_chain(files{2}, n / 10)];
  read = @(i) @() mrm_read (files{i}, "progress", false);

  bytes = [resident_growth(read (1)), resident_growth(read (2))] ./ jumps;
  [seconds, results] = best_times ({read(1), read(2), ...
                                    @() dlmread(files{1}, " ", 1, 0)});
  T = results{3};
  Q = results{1}.Q;
  assert (isequal (Q - diag (diag (Q)),
                   sparse (T(:,1) + 1, T(:,2) + 1, T(:,3))));
  each = seconds(1:2) ./ jumps;
  met = [report_ratio("dlmread / mrm_read", seconds(3) / seconds(1), ">=", 5,
                      "%.3g s and %.3g s on %d transitions in %.0f MB",
                      seconds(3), seconds(1), jumps(1),
                      stat (files{1}).size / 1e6), ...
         report_ratio("time a transition, 10x the size", each(1) / each(2),
                      "<=", 1.5, "%.0f ns and %.0f ns", 1e9 * each), ...
         report_ratio("memory a transition, 10x the size", bytes(1) / bytes(2),
                      "<=", 1.5, "%.0f and %.0f bytes", bytes)];
endfunction

## Each state jumps to ten others, from its neighbour to a tenth of the way
## round.
function jumps = write_chain (file, n)
  steps = [1:5, round(n * (1:5) / 50) + 5]';
  jumps = n * numel (steps);
  rand ("state", 1);
  fid = fopen (file, "w");
  fprintf (fid, "%d %d\n", n, jumps);
  for first = 0:1e4:n-1
    from = repmat (first:min (first + 1e4, n) - 1, numel (steps), 1);
    to = mod (from + steps, n);
    fwrite (fid, sprintf ("%d %d %.16g\n",
                          [from(:), to(:), 10 * rand(numel (to), 1)]'));
  endfor
  fclose (fid);
endfunction
