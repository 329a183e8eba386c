## SPDX-License-Identifier: GPL-3.0-or-later

## Qureshi and Sanders (1994), Section VI: the benefit and the time available of
## 3 processors and 2 buffers over 10 days.  The paper leaves the order of the
## processor's faults in doubt, so both readings are shown.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

for measure = {"benefit", "benefit y", [5 15 20 24 27 28]
               "availability", "days available y", [1 2.5 5 7.5 9 9.99]}'
  [name, label, shown] = measure{:};
  y = linspace (shown(end) / 100, shown(end), 200);
  F = [];
  for order = {"as_printed", "swapped"}
    m = mrm_example ("qureshi_sanders_multiprocessor", "measure", name,
                     "case_order", order{1});
    F(:,end+1) = mrm_cdf (m, 10, [shown, y], "method", "pathgraph");
  endfor
  printf ("\nQureshi and Sanders: P(%s <= y) over 10 days\n\n", name);
  printf ("%6s %13s %13s\n", "y", "as printed", "swapped");
  printf ("%6g %13.9f %13.9f\n", [shown', F(1:numel (shown),:)]');
  printf ("\n");

  new_figure ();
  semilogy (y, F(numel (shown)+1:end,:));
  grid on;
  set (gca (), "yminorgrid", "off");
  xlabel (label);
  ylabel ("P(Y(10) \\leq y)");
  title (sprintf ("The multiprocessor's %s, below its atom at the top", name));
  legend ({"19% of processor faults are fatal", "1% are fatal"},
          "location", "southeast");
  finish_figure (["qureshi_sanders_", name]);
endfor
