## SPDX-License-Identifier: GPL-3.0-or-later

## The "moments" of mrm_plot: the handles of one line for each order.

function h = plot_moments (m, t, k, varargin)
  [t, M] = plot_solve (@mrm_moments, m, t, k, varargin{:});
  type = "raw";
  given = find (strcmpi (varargin(1:2:end), "type"), 1, "last");
  if (given)
    type = lower (varargin{2*given});
  endif

  names = arrayfun (@(j) sprintf ("k = %d", j), 1:columns (M),
                    "UniformOutput", false);
  switch (type)
    case "raw"
      label = "moment E[Y(t)^k]";
    case "central"
      label = "central moment of Y(t), order k";
      names{1} = "mean";
    case "normalized"
      label = "normalized moment E[(Y(t) / (t r_{max}))^k]";
  endswitch

  ## On a linear scale, the highest order would flatten all the others.
  peaks = max (M, [], 1);
  logarithmic = (! strcmp (type, "normalized") && all (M(:) >= 0)
                 && min (peaks) > 0 && max (peaks) > 20 * min (peaks));
  if (logarithmic)
    M(M == 0) = NaN;
  endif

  h = plot_curves (t, M, names);
  if (logarithmic)
    set (gca (), "yscale", "log", "yminorgrid", "off");
  endif
  ylabel (label);
  legend ("location", "eastoutside");
endfunction
