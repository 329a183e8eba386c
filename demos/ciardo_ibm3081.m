## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo, Marie, Sericola and Trivedi (1988), Figures 11 to 14: the useful work
## of an IBM 3081 until it goes off line, and the error made by giving three
## states a reward of about 10^-n a visit in place of none.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

m = mrm_example ("ciardo_ibm3081");
e = mrm_eliminate (m);
printf ("\nCiardo et al., Figure 11: jumps without the states 0, h and s\n");
for part = {1:6, 7:12}
  printf ("\n   %s\n", sprintf ("%9s", e.names{part{1}}));
  for i = 1:rows (e.P)
    printf ("%3s%s\n", e.names{i}, sprintf ("%9.5f", full (e.P(i,part{1}))));
  endfor
endfor
printf ("\nMean %.3f, median %.3f\n\n", mrm_moments (m, Inf, 1),
        mrm_quantile (m, Inf, 0.5));

new_figure ();
mrm_plot (m, "cdf", Inf, linspace (0, 3e7, 301));
xlabel ("reward x");
ylabel ("C(x) = P(Y \\leq x)");
title ("Useful work of the IBM 3081");
finish_figure ("ciardo_figure12");

for panel = {"13", "14"; linspace(10, 100, 46), linspace(1e4, 3e7, 151)}
  [number, x] = panel{:};
  excess = [];
  for n = [1 2 4]
    approximate = mrm_example ("ciardo_ibm3081", "n", n);
    excess(end+1,:) = mrm_cdf (m, Inf, x) - mrm_cdf (approximate, Inf, x);
  endfor
  new_figure ();
  semilogy (x, excess);
  grid on;
  set (gca (), "yminorgrid", "off");
  xlabel ("reward x");
  ylabel ("exact minus approximate C(x)");
  title ("Effect of small rewards in states 0, h and s");
  legend ("n = 1", "n = 2", "n = 4", "location", "eastoutside");
  finish_figure (["ciardo_figure", number]);
endfor
