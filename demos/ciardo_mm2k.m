## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo, Marie, Sericola and Trivedi (1988), Figures 7 and 8: the work of an
## M/M/2/K queue until both servers are down, and the error made by giving its
## idle states a small reward in place of none.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

exact = mrm_example ("ciardo_mm2k");
approximate = mrm_example ("ciardo_mm2k", "idle_reward", 1e-6);

x = [0, 10 .^ (1:8)];
printf ("\nCiardo et al.: M/M/2/K with servers that fail\n");
printf ("\n%8s%16s%16s\n", "x", "exact C(x)", "approximate");
printf ("%8g%16.8g%16.8g\n",
        [x; mrm_cdf(exact, Inf, x); mrm_cdf(approximate, Inf, x)]);
printf (["\nThe approximation is never above the exact value.  The change ", ...
         "of sign in the\npaper's Figure 8 is numerical, as its authors ", ...
         "say.\n\n"]);

new_figure ();
mrm_plot (exact, "cdf", Inf, linspace (0, 1e8, 201));
xlabel ("work x (jobs served)");
ylabel ("C(x) = P(Y \\leq x)");
title ("Work until both servers are down");
finish_figure ("ciardo_figure7");

new_figure ();
x = logspace (1, 4, 61);
cdf = @(m) mrm_cdf (m, Inf, x, "method", "laplace");
semilogx (x, cdf (exact) - cdf (approximate));
grid on;
set (gca (), "xminorgrid", "off");
xlabel ("work x (jobs served)");
ylabel ("exact minus approximate C(x)");
title ("Effect of a reward rate of 10^{-6} when idle");
finish_figure ("ciardo_figure8");
