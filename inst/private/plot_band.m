## SPDX-License-Identifier: GPL-3.0-or-later

## Draw the mean in column 1 of M against X, in a band of the standard
## deviation, whose square is in column 2.  Returns the line and the band.

function h = plot_band (x, M)
  mu = M(:,1);
  sigma = sqrt (max (M(:,2), 0));
  curve = plot_curves (x, mu, {"mean"});
  ax = gca ();
  band = plot_shade (x, mu - sigma, mu + sigma, curve, 0.25, "displayname",
                     "\\pm 1 standard deviation");
  legend (ax, "location", merge (mu(end) >= 0, "northwest", "southwest"));
  h = [curve; band];
endfunction
