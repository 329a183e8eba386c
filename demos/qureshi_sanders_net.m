## SPDX-License-Identifier: GPL-3.0-or-later

## Qureshi and Sanders (1994), Figure 5: the first levels of the path graph of a
## small activity network, and the distribution of its reward.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

m = mrm_example ("qureshi_sanders_san");
y = [0 1 2.5 10 50 100 200];
[F, info] = mrm_cdf (m, 100, y, "levels", 3);

## The rate of the steps has a margin, which adds paths of no weight.
g = info.graph;
table = [g.level, fliplr(g.counts), g.total, m.reward(g.state), g.probability];
printf ("\nQureshi and Sanders, Figure 5: k counts the sojourns at the\n");
printf ("reward rates 2, 1 and 0\n\n");
printf ("level   k         impulses   tokens in B   probability\n");
printf ("%5d   <%d,%d,%d> %10d %13d %13.6f\n",
        sortrows (table(g.probability > 1e-9,:))');

printf ("\n%6s   P(Y(100) <= y)\n", "y");
printf ("%6g   %.9f\n", [y; F]);
printf ("\n%d nodes in %d levels; depth error %.1e, path error %.1e\n\n",
        info.nodes, info.steps + 1, info.depth_error, info.path_error);

new_figure ();
mrm_plot (m, "cdf", [25 50 100], "method", "pathgraph");
title ("Token time in B, plus completions of T2");
finish_figure ("qureshi_sanders_net");
