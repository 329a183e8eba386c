## SPDX-License-Identifier: GPL-3.0-or-later

## The distribution of the work done by Telek and Racz's multiprocessor of
## 36,466 states: bounds from its moments, around a simulation.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

m = mrm_example ("telek_racz_2");
t = 50;
runs = 1e5;
Y = sort (mrm_simulate (m, t, runs, "seed", 1));
y = linspace (Y(1), Y(end), 161);
F = lookup (Y, y) / runs;
[lo, hi, info] = mrm_bounds (m, t, y, "order", 12);
[wide_lo, wide_hi] = mrm_bounds (m, t, y, "order", 4);

printf ("\nP(Y(%g) <= y) for %d states, from %d moments and %d runs\n\n",
        t, rows (m.Q), info.order, runs);
printf ("%8s %12s %12s %12s\n", "y", "lower bound", "simulated", "upper bound");
printf ("%8.1f %12.3e %12.3e %12.3e\n", [y; lo; F; hi](:,21:20:end-1));

new_figure ();
band = @(lo, hi, colour) patch ([y, fliplr(y)], [lo, fliplr(hi)], colour,
                                "edgecolor", "none");
h = [band(wide_lo, wide_hi, [0.85 0.91 0.96]), band(lo, hi, [0.55 0.73 0.88])];
h(3) = line (y, F, "color", "k");
axis ([y(1), y(end), 0, 1]);
set (gca (), "layer", "top", "box", "on");
xlabel ("work y (processor-hours)");
ylabel (sprintf ("P(Y(%g) \\leq y)", t));
title ("Moment bounds for a multiprocessor of 36,466 states");
legend (h, {"4 moments", sprintf("%d moments", info.order), "100,000 runs"},
        "location", "northwest");
finish_figure ("multiprocessor_bounds");
