## SPDX-License-Identifier: GPL-3.0-or-later

## Shade the band from the column LOW to HIGH over X, behind all that is drawn,
## in the colour of a CURVE at this STRENGTH.  Further arguments go to patch.

function band = plot_shade (x, low, high, curve, strength, varargin)
  ax = gca ();
  band = patch (ax, [x; flipud(x)], [low; flipud(high)],
                1 - strength + strength * get (curve, "color"),
                "edgecolor", "none", varargin{:});
  ## The last child is drawn first.
  set (ax, "children", circshift (get (ax, "children"), -1), "layer", "top");
endfunction
