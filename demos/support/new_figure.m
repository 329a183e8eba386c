## SPDX-License-Identifier: GPL-3.0-or-later

## Open a figure for a demo, hidden if there is no display.

function new_figure ()
  warning ("off", "Octave:gnuplot-graphics", "local");
  figure ("visible", merge (have_window_system (), "on", "off"),
          "paperunits", "points", "paperposition", [0 0 720 440],
          "defaultaxesfontsize", 12, "defaultlinelinewidth", 2);
endfunction
