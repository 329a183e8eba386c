## SPDX-License-Identifier: GPL-3.0-or-later

## Storm's mean against ours, by plain uniformization, and against six moments.
## Our tolerance is the error that Storm achieves.

function met = bench_storm (scale)
  met = [];
  if (! run_peer ("storm"))
    return;
  endif
  ratios = [];
  for c = peer_models (scale)
    solve = @(k, tol, threads) mrm_moments (c.m, c.t, k, "tol", tol, "threads",
                                            threads, "progress", false,
                                            "method", "uniformization");
    exact = solve (1, 1e-12, 2);
    [storm, value] = run_peer ("storm", @(file) write_mean (file, c.m), c.t);
    achieved = abs (value / exact - 1);
    assert (achieved < 1e-5);
    tol = max (achieved, 1e-12);
    [seconds, M] = best_times ({@() solve(1, tol, 2), @() solve(1, tol, 1), ...
                                @() solve(6, tol, 2)});
    ratios(end+1,:) = storm ./ seconds;
    printf (["  %s, %d states, t = %g: Storm %.3g s, error %.0e\n", ...
             "      ours %.3g s, on one thread %.3g s, error %.0e; ", ...
             "six moments %.3g s\n"], c.name, rows (c.m.Q), c.t, storm,
            achieved, seconds(1:2), abs (M{1} / exact - 1), seconds(3));
  endfor
  middle = exp (mean (log (ratios)));
  each = @(j) sprintf (" %.3g", ratios(:,j));
  met(1) = report_ratio ("the mean, two threads", middle(1), ">=", 4,
                         "geometric mean of%s", each (1));
  met(2) = report_ratio ("the mean, one thread", middle(2), ">=", 2,
                         "geometric mean of%s", each (2));
  met(3) = report_ratio ("six moments against Storm's mean", middle(3), ">=", 1,
                         "geometric mean of%s", each (3));
endfunction

## For the mean, an impulse is the same as a reward rate.
function write_mean (file, m)
  paid = m.impulses;
  r = m.reward + accumarray (paid(:,1), paid(:,3) .* paid(:,4),
                             size (m.reward));
  mrm_write (file, mrm_model (m.Q, r, "initial", m.initial));
endfunction
