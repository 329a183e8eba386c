## SPDX-License-Identifier: GPL-3.0-or-later

## A service level, from the model to the penalty.  A service has three tiers in
## series, each a pair of servers.  Its contract allows 52 minutes of downtime a
## year, and charges for every further hour.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

## Rates are per hour.  When the active server of a pair fails, the tier is down
## for the 30 seconds of a failover.  When both have failed, it is down until
## one is repaired.
hours_to_failure = [2000 3000 4000];
hours_to_repair = [2 4 8];
Q = sparse (1, 1);
up = 1;
for tier = 1:3
  fail = 1 / hours_to_failure(tier);
  repair = 1 / hours_to_repair(tier);
  pair = [0       fail  fail  0        # both up
          0       0     120   0        # failing over
          repair  0     0     fail     # one up
          0       0     repair 0];     # both down
  Q = kron (Q, speye (4)) + kron (speye (rows (Q)), pair);
  up = kron (up, [1; 0; 1; 0]);
endfor
m = mrm_model (Q, 1 - up);             # the reward is the time down

year = 8760;
limit = 52 / 60;
price = 10000;
printf ("\nA year of a service with %d states\n\n", rows (Q));
printf ("  Mean downtime                  %8.2f minutes\n",
        60 * mrm_moments (m, year, 1));
printf ("  Chance of breaking the limit   %8.3f %%\n",
        100 * mrm_cdf (m, year, limit, "tail", "upper"));
printf ("  Downtime of one year in 1,000  %8.2f hours\n",
        mrm_quantile (m, year, 0.999));
printf ("  Mean of the years beyond that  %8.2f hours\n",
        mrm_cvar (m, year, 0.999));
printf ("  Expected penalty               %8.2f at %d an hour\n",
        price * mrm_excess (m, year, limit), price);

new_figure ();
mrm_plot (m, "tail", year, logspace (-2, 2, 81));
set (gca (), "xscale", "log");
line ([limit, limit], ylim (), "linestyle", "--", "color", [0.85 0.33 0.1]);
xlabel ("downtime y in a year (hours)");
title ("The chance of more downtime, and the limit of 52 minutes");
finish_figure ("service_level_tail");

new_figure ();
mrm_plot (mrm_model (m, "reward", 60 * m.reward), "fan", year * (0:8) / 8,
          [0.5 0.9]);
xlabel ("time t (hours)");
ylabel ("downtime so far (minutes)");
title ("Downtime through the year");
finish_figure ("service_level_fan");
