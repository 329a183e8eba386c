## SPDX-License-Identifier: GPL-3.0-or-later

## Castella, Dujardin and Sericola (2007), Figure 2: the first five moments of
## the fraction of [0, t] for which 16 processors and their buffers are up.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

m = mrm_example ("castella");

t = [1 10 100 1000 100000]';
printf ("\nCastella, Dujardin and Sericola: moments of the availability\n");
printf ("\n%9s%s\n", "t (hours)", sprintf ("        k = %d", 1:5));
printf ("%9g %12.6g %12.6g %12.6g %12.6g %12.6g\n",
        [t, mrm_moments(m, t, 5, "type", "normalized")]');
printf ("\nThe paper gives 0.110475 as the limit of the mean.\n\n");

new_figure ();
mrm_plot (m, "moments", logspace (-2, 3, 151), 5, "type", "normalized");
set (gca (), "xscale", "log", "xminorgrid", "off");
xlabel ("time t (hours)");
ylabel ("E[(Y(t) / t)^k]");
title ("Moments of the fraction of time up");
legend ("location", "northeast");
finish_figure ("castella_figure2");
