## SPDX-License-Identifier: GPL-3.0-or-later

## The "completion" of mrm_plot: the handles of the line and of the band.

function h = plot_completion (m, w, varargin)
  if (any (strcmpi (varargin(1:2:end), "type")))
    error ("mrm:usage", "mrm_plot: \"completion\" has no option \"type\"");
  elseif (! check_is_real (w) || isempty (w) || any (isinf (w(:))))
    error ("mrm:argument", "mrm_plot: W must be one or more finite amounts");
  endif
  [w, C] = plot_solve (@mrm_completion_moments, m, w, 2, "type", "central",
                       varargin{:});
  if (any (isinf (C(:))))
    error ("mrm:argument", ["mrm_plot: the job may never finish, so its ", ...
                            "mean is infinite; add \"given\", \"finite\""]);
  endif
  h = plot_band (w, C);
  xlabel ("work w");
  ylabel ("completion time C(w)");
endfunction
