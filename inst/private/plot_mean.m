## SPDX-License-Identifier: GPL-3.0-or-later

## The "mean" of mrm_plot: the handles of the line and of the band.

function h = plot_mean (m, t, varargin)
  if (any (strcmpi (varargin(1:2:end), "type")))
    error ("mrm:usage", ["mrm_plot: \"mean\" has no option \"type\"; ", ...
                         "use \"moments\""]);
  endif
  [t, M] = plot_solve (@mrm_moments, m, t, 2, "type", "central",
                       varargin{:});
  h = plot_band (t, M);
  ylabel ("accumulated reward Y(t)");
endfunction
