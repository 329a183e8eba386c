## SPDX-License-Identifier: GPL-3.0-or-later

## The "mean" of mrm_plot: the handles of the line and of the band.

function h = plot_mean (m, t, varargin)
  if (any (strcmpi (varargin(1:2:end), "type")))
    error ("mrm:usage", ["mrm_plot: \"mean\" has no option \"type\"; ", ...
                         "use \"moments\""]);
  endif
  [t, M] = solve_for_plot (@mrm_moments, m, t, 2, "type", "central",
                           varargin{:});
  mu = M(:,1);
  sigma = sqrt (max (M(:,2), 0));

  curve = plot_curves (t, mu, {"mean"});
  ax = gca ();
  band = patch (ax, [t; flipud(t)], [mu - sigma; flipud(mu + sigma)],
                0.75 + 0.25 * get (curve, "color"), "edgecolor", "none",
                "displayname", "\\pm 1 standard deviation");
  ## The last child is drawn first, so the band hides no curve.
  set (ax, "children", circshift (get (ax, "children"), -1), "layer", "top");
  ylabel (ax, "accumulated reward Y(t)");
  legend (ax, "location", merge (mu(end) >= 0, "northwest", "southwest"));
  h = [curve; band];
endfunction
