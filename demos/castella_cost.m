## SPDX-License-Identifier: GPL-3.0-or-later

## Castella, Dujardin and Sericola (2007), Figure 3: where the sum is cut (N),
## and where their rule stops it (K).  Then the cost of each method against t.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

m = mrm_example ("castella");
t = 50000:10000:100000;
printed = [76621 91823 107015 122200 137379 152154
           76621 84955 84955 84955 84955 84955];
printf ("\nCastella, Dujardin and Sericola: Figure 3\n\n");
printf ("%8s %8s %9s %8s %9s %16s\n", "t", "N", "printed", "K", "printed",
        "K, exact limit");
rule = {5, "type", "normalized", "method", "castella", "tol", 1e-5};
for i = 1:numel (t)
  [~, rounded] = mrm_moments (m, t(i), rule{:}, "limit", 0.110475);
  [~, exact] = mrm_moments (m, t(i), rule{:});
  printf ("%8d %8d %8d%s %8d %9d %16d\n", t(i), rounded.N, printed(1,i),
          merge (rounded.N == printed(1,i), " ", "*"), rounded.K, printed(2,i),
          exact.K);
endfor
printf ("\n* marks a misprint.  The printed K needs the limit 0.110475.\n\n");

## Each method, its tolerance, and the last time worth waiting for.
methods = {"uniformization", 1e-10, 1e5
           "castella",       1e-5,  1e10
           "stationary",     1e-10, 1e10
           "doubling",       1e-10, 1e10
           "laplace",        1e-8,  1e10};
new_figure ();
markers = "os^dv";
for j = 1:rows (methods)
  t = 10 .^ (1:log10 (methods{j,3}));
  seconds = Inf (size (t));
  ## The short runs are repeated, since the first one loads the code.
  for i = [1:numel(t), 1:4]
    start = cputime ();
    mrm_moments (m, t(i), 5, "type", "normalized", "method", methods{j,1},
                 "tol", methods{j,2}, "threads", 1);
    seconds(i) = min (seconds(i), cputime () - start);
  endfor
  loglog (t, seconds, ["-", markers(j)], "linewidth", 2, "displayname",
          sprintf ("%s, tol %g", methods{j,1:2}));
  hold on;
endfor
set (gca (), "xgrid", "on", "ygrid", "on", "xminorgrid", "off",
     "yminorgrid", "off");
xlabel ("horizon t (hours)");
ylabel ("CPU time (seconds)");
title ("Five moments of a chain of 34 states");
axis ([10, 1e10, 1e-4, 100]);
legend ("location", "northwest");
finish_figure ("castella_cost");
