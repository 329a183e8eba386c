## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo, Marie, Sericola and Trivedi (1988), the running example: the work
## done before a fault strikes during a recovery.  The paper gives no numbers.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

x = [0.25 0.5 1 2 5 10 20];
printf ("\nCiardo et al.: up, recover, down, with lambda = 1 and T = 0.5\n");
printf ("\n%6s%s%10s\n", "gamma", sprintf ("  C(%4g)", x), "error");
new_figure ();
hold on;
gammas = [0 0.5 1];
for i = 1:numel (gammas)
  m = mrm_example ("ciardo_running", "gamma", gammas(i));
  ## These levels lie on kinks, where inversion is slow to settle.
  [C, info] = mrm_cdf (m, Inf, x, "tol", 1e-7);
  printf ("%6g%s%10.0e\n", gammas(i), sprintf ("%9.6f", C), max (info.error));
  curves(i) = mrm_plot (m, "cdf", Inf, linspace (0, 12, 121))(1);
endfor
printf ("\nFor gamma = 0 the paper's formula gives\n%6s%s\n\n", "",
        sprintf ("%9.6f", -expm1 (expm1 (-0.5) * x)));
legend (curves, {"\\gamma = 0", "\\gamma = 0.5", "\\gamma = 1"},
        "location", "southeast");
title ("Work until failure, with reward rate \\gamma in recovery");
finish_figure ("ciardo_running");
