## SPDX-License-Identifier: GPL-3.0-or-later

## The least wall-clock time of each function in the cell CALLS.  They take
## turns, so that a slow spell of the machine meets them all.  Each runs until
## it has had five turns or twenty seconds.  RESULTS{i} is the first output of
## CALLS{i}.

function [seconds, results] = best_times (calls)
  seconds = Inf (size (calls));
  spent = zeros (size (calls));
  results = cell (size (calls));
  for turn = 1:5
    for i = find (spent < 20)
      start = tic ();
      results{i} = calls{i} ();
      elapsed = toc (start);
      seconds(i) = min (seconds(i), elapsed);
      spent(i) += elapsed;
    endfor
  endfor
endfunction
