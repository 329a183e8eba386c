## SPDX-License-Identifier: GPL-3.0-or-later

## Draw the columns of Y against the times T, with the legend entries NAMES.

function h = plot_curves (t, Y, names)
  ax = newplot ();
  colors = get (ax, "colororder");
  styles = {"-", "--", "-.", ":"};
  ## Under "hold on", go on from the curves that are already there.
  drawn = numel (findobj (ax, "type", "line"));
  h = zeros (columns (Y), 1);
  for j = 1:columns (Y)
    i = drawn + j - 1;
    style = styles{mod(floor (i / rows (colors)), numel (styles)) + 1};
    h(j) = line (ax, t, Y(:,j), "color", colors(mod (i, rows (colors)) + 1,:),
                 "linestyle", style, "linewidth", 2, "displayname", names{j},
                 "marker", merge (t(1) == t(end), "o", "none"));
  endfor
  set (ax, "box", "on", "xgrid", "on", "ygrid", "on");
  xlabel (ax, "time t");
endfunction
