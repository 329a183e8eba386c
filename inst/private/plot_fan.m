## SPDX-License-Identifier: GPL-3.0-or-later

## The "fan" of mrm_plot: the handles of the median, then of the bands from the
## narrowest on.

function h = plot_fan (m, t, varargin)
  shares = [0.5; 0.9; 0.99];
  if (! isempty (varargin) && ! ischar (varargin{1}))
    shares = unique (check_vector ("mrm_plot", "C", varargin{1}));
    varargin(1) = [];
    if (isempty (shares) || shares(1) <= 0 || shares(end) >= 1)
      error ("mrm:argument",
             "mrm_plot: C must be one or more shares between 0 and 1");
    endif
  endif
  ## The eye needs few digits.
  [t, y] = plot_solve (@mrm_quantile, m, t, (1 + [0; -shares; shares]) / 2,
                       "tol", 1e-3 * (1 - shares(end)), varargin{:});
  curve = plot_curves (t, y(:,1), {"median"});
  count = numel (shares);
  bands = zeros (count, 1);
  for k = 1:count
    bands(k) = plot_shade (t, y(:,1+k), y(:,1+count+k), curve,
                           0.55 - 0.4 * k / count, "displayname",
                           sprintf ("middle %g%%", 100 * shares(k)));
  endfor
  h = [curve; bands];
  ylabel ("accumulated reward Y(t)");
  legend (gca (), h, get (h, "displayname"), "location",
          merge (y(end,end) > -y(end,1+count), "northwest", "southwest"));
endfunction
