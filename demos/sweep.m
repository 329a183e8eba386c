## SPDX-License-Identifier: GPL-3.0-or-later

## A parameter study on all processors: the work that Telek and Racz's
## multiprocessor does in 100 hours, against the rate of repair and its size.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

[repair, processors] = ndgrid (0.25:0.25:3, [8 12 16]);
model = @(rate, n) mrm_example ("telek_racz_2", "processor_repair", rate,
                                "processors", n, "memories", 20,
                                "switches", 16);
solve = @(rate, n) mrm_moments (model (rate, n), 100, 1, "threads", 1);

if (isempty (pkg ("list", "parallel")))
  printf ("\nThe package parallel is absent, so this sweep runs serially.\n");
  work = arrayfun (solve, repair, processors);
else
  pkg load parallel
  work = parcellfun (nproc (), solve, num2cell (repair), num2cell (processors));
  parcellfun_set_nproc (0);
endif

names = arrayfun (@(n) sprintf ("%d processors", n), processors(1,:),
                  "UniformOutput", false);
printf ("\nMean work in 100 hours\n\n%11s%s\n", "repair rate",
        sprintf ("%15s", names{:}));
printf ("%11.2f%15.3f%15.3f%15.3f\n", [repair(:,1), work]');
printf ("\n");

new_figure ();
plot (repair, work, "o-");
grid on;
xlabel ("rate of processor repair (per hour)");
ylabel ("mean work (processor-hours)");
title ("Work in 100 hours, for 36 multiprocessors");
legend (names, "location", "northwest");
finish_figure ("sweep");
