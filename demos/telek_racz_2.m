## SPDX-License-Identifier: GPL-3.0-or-later

## Telek and Racz (1999), Tables 4 and 5 and Figures 5 and 6: the work done by
## a multiprocessor, without and with repair after a general failure.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

cases = {"without global repair", "with global repair"};
models = {mrm_example("telek_racz_2", "global_repair", 0), ...
          mrm_example("telek_racz_2", "global_repair", 0.01)};
t = [1 2 5 10 20 50];

timer = tic ();
moments = {mrm_moments(models{1}, t, 6), mrm_moments(models{2}, t, 6)};
printf ("\nTelek and Racz, example 2: %d states, solved in %.2f s\n",
        rows (models{1}.Q), toc (timer));

printed = reshape (printed_values ("telek_racz_example2.csv"), 6, 6, 2);
headings = arrayfun (@(k) sprintf ("E[Y(t)^%d]", k), 1:6,
                     "UniformOutput", false);
for i = 1:2
  caption = sprintf ("Table %d: moments %s, t in hours", i + 3, cases{i});
  print_comparison (caption, t, headings, moments{i}, printed(:,:,i)');
endfor
printf ("\n");

t = linspace (0, 100, 101);
unrepaired = mrm_moments (models{1}, t, 2, "type", "central");
repaired = mrm_moments (models{2}, t, 2, "type", "central");
quantities = {"Mean", "Variance"};
units = {"mean (processor-hours)", "variance (processor-hours^2)"};
for k = 1:2
  new_figure ();
  plot (t, unrepaired(:,k), "--", t, repaired(:,k), "-");
  grid on;
  xlabel ("time t (hours)");
  ylabel (units{k});
  title ([quantities{k}, " of the work done by the multiprocessor"]);
  legend (cases, "location", "northwest");
  finish_figure (sprintf ("telek_racz_figure%d", k + 4));
endfor

new_figure ();
mrm_plot (models{2}, "mean", t);
xlabel ("time t (hours)");
ylabel ("work done (processor-hours)");
title ("A repairable multiprocessor with 36,466 states");
finish_figure ("multiprocessor");
