## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo, Marie, Sericola and Trivedi (1988), limited repairs: the time up
## until failure number k has an Erlang law, whatever the repairs take.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

printf ("\nCiardo et al.: limited repairs, with lambda = 1\n");
printf ("\n%3s%14s%14s%10s\n", "k", "C(3)", "Erlang", "median");
new_figure ();
hold on;
names = {};
for k = [1 2 4 8]
  m = mrm_example ("ciardo_repairs", "k", k);
  printf ("%3d%14.9f%14.9f%10.5f\n", k, mrm_cdf (m, Inf, 3), gammainc (3, k),
          mrm_quantile (m, Inf, 0.5));
  names{end+1} = sprintf ("k = %d", k);
  curves(numel (names)) = mrm_plot (m, "cdf", Inf, linspace (0, 20, 161))(1);
endfor
printf ("\n");
legend (curves(1:numel (names)), names, "location", "southeast");
xlabel ("time up y (mean times to failure)");
title ("Time up until failure number k");
finish_figure ("ciardo_repairs");
