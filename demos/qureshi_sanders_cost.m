## SPDX-License-Identifier: GPL-3.0-or-later

## Qureshi and Sanders (1994), Figures 7 to 12: the time, memory and error bound
## of the path graph, at the paper's accuracies and weights.  The sizes of the
## models, other than the largest, are chosen here.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

model = @(p, b, measure) mrm_example ("qureshi_sanders_multiprocessor",
                                      "processors", p, "buffers", b,
                                      "measure", measure);
small = model (3, 2, "benefit");
large = model (15, 40, "availability");

## Each setting gives a model, t, the points, and the digits of the accuracy and
## of the weight.
studies = {
  7, "benefit, 5 processors", "buffers", 0:2:8, ...
  @(b) {model(5, b, "benefit"), 10, 50, 6, 8}
  8, "availability, 15 processors", "buffers", 10:10:40, ...
  @(b) {model(15, b, "availability"), 10, 20, 6, 8}
  9, "benefit, 3 processors, 2 buffers", "days", 10:10:50, ...
  @(t) {small, t, 20, 6, 8}
  10, "benefit, 3 processors, 2 buffers", "points", 50:50:200, ...
  @(n) {small, 10, n, 6, 8}
  11, "availability, 15 processors, 40 buffers", "-log10 weight", 2:2:12, ...
  @(w) {large, 10, 20, 6, w}
  12, "availability, 40 buffers", "processors", 15:5:30, ...
  @(p) {model(p, 40, "availability"), 10, 20, 2, 4}};

## The paper's weights need not meet its accuracies.
saved = warning ("off", "mrm:accuracy");
mrm_cdf (small, 1, 1, "method", "pathgraph");
for study = studies'
  [number, caption, label, values, setting] = study{:};
  printf ("\nQureshi and Sanders, Figure %d: %s\n\n", number, caption);
  printf ("%14s %7s %8s %13s %10s %12s\n", label, "states", "pairs",
          "milliseconds", "megabytes", "error bound");
  cost = [];
  for value = values
    [m, t, points, a, w] = setting (value){:};
    y = (1:points) / points * t * max (m.reward);
    start = cputime ();
    [~, info] = mrm_cdf (m, t, y, "tol", 10 ^ -a, "discard", 10 ^ -w,
                         "threads", 1);
    seconds = cputime () - start;
    cost(end+1,:) = [1e3 * seconds, info.memory / 1e6, max(info.error)];
    printf ("%14g %7d %8d %13.1f %10.2f %12.1e\n", value, rows (m.Q),
            info.pairs, cost(end,:));
  endfor

  new_figure ();
  names = {"CPU time (ms)", "memory (MB)", "error bound"};
  for k = 1:3
    axes ("position", [0.325 * k - 0.22, 0.14, 0.2, 0.74], "fontsize", 10);
    if (k < 3)
      plot (values, cost(:,k), "o-");
      ylim ([0, 1.1 * max(cost(:,k))]);
    else
      semilogy (values, cost(:,k), "o-");
      decades = floor (log10 (min (cost(:,k)))):ceil (log10 (max (cost(:,k))));
      ylim (10 .^ decades([1 end]) .* [0.9 1.1]);
      set (gca (), "ytick", 10 .^ decades);
    endif
    xlim (values([1 end]));
    set (gca (), "xtick", values);
    xlabel (label);
    ylabel (names{k});
    title (merge (k == 2, caption, ""));
  endfor
  finish_figure (sprintf ("qureshi_sanders_figure%d", number));
endfor
warning (saved);
