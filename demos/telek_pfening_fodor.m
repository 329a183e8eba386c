## SPDX-License-Identifier: GPL-3.0-or-later

## Telek, Pfening and Fodor (1998): the time that a job takes, and the state in
## which it ends.  The paper has no example, so the chain is chosen here.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

m = mrm_model ([0   1   0.5  1    0.5
                2   0   1    0    1
                0.5 1.5 0    1    0
                1   0   2    0    1
                0   0.5 0.25 1.25 0], [2 1 0.5 0 0]);

C = squeeze (mrm_completion_moments (m, 0.5, 4, "initial", "all"));
P = squeeze (mrm_completion_state (m, 0.5, "initial", "all"));
printf ("\nTelek, Pfening and Fodor: a job of size 0.5\n\n");
printf ("start%s%s\n", sprintf ("    E[C^%d]", 1:4),
        sprintf ("  ends in %d", 1:3));
printf ("%5d%10.5f%10.5f%10.5f%10.5f%11.5f%11.5f%11.5f\n", [1:5; C; P(1:3,:)]);
printf ("\n");

w = linspace (0, 2, 101);
new_figure ();
plot (w, mrm_completion_state (m, w)(:,1:3));
grid on;
xlabel ("size w of the job");
ylabel ("probability of ending in the state");
title ("The state at completion, from state 1");
legend ("state 1, reward rate 2", "state 2, reward rate 1",
        "state 3, reward rate 0.5", "location", "northeast");
finish_figure ("telek_pfening_fodor");
