## SPDX-License-Identifier: GPL-3.0-or-later

## A job on the multiprocessor of Telek and Racz (1999), 36,466 states.  With
## global repair every job finishes, but some wait 100 hours.  Without it, those
## jobs are lost.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

repaired = mrm_example ("telek_racz_2");
unrepaired = mrm_example ("telek_racz_2", "global_repair", 0);
w = (0:2.5:100)';
C = mrm_completion_moments (repaired, w, 2, "type", "central");
[D, info] = mrm_completion_moments (unrepaired, w, 2, "type", "central",
                                    "given", "finite");

printf ("\nHours to complete w processor-hours of work\n\n");
printf ("%7s %22s   %33s\n", "", "with global repair", "without, if it ends");
printf ("%7s %11s %10s   %11s %10s %10s\n", "w", "mean", "deviation", "mean",
        "deviation", "lost");
lost = 100 - 100 * info.finite;
shown = [w, C(:,1), sqrt(C(:,2)), D(:,1), sqrt(D(:,2)), lost];
printf ("%7g %11.4f %10.4f   %11.4f %10.4f %9.2f%%\n", shown([6 11 21 41],:)');

new_figure ();
mrm_plot (repaired, "completion", w);
hold on;
line (w, D(:,1), "linestyle", "--", "linewidth", 2, "color", [0.85 0.33 0.1],
      "displayname", "no global repair, if it ends");
xlabel ("work w (processor-hours)");
ylabel ("completion time (hours)");
title ("A job on the multiprocessor");
ylim ([0 40]);
legend ("location", "northwest");
finish_figure ("completion_time");

new_figure ();
plot (w, lost, "linewidth", 2);
grid on;
xlabel ("work w (processor-hours)");
ylabel ("jobs that never finish (%)");
title ("What is lost without global repair");
finish_figure ("completion_lost");
