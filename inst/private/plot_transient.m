## SPDX-License-Identifier: GPL-3.0-or-later

## The "transient" of mrm_plot: the handles of one line for each state shown,
## then of the line for the remaining states if there is one.

function h = plot_transient (m, t, varargin)
  ## As many lines as Octave has colours.
  most_lines = 7;

  given = 2 * find (strcmpi (varargin(1:2:end-1), "states"));
  if (given)
    shown = model_state_set ("mrm_plot", m, varargin{given(end)}, "\"states\"");
    if (isempty (shown))
      error ("mrm:argument", "mrm_plot: \"states\" must hold some state");
    endif
    varargin([given-1, given]) = [];
  endif
  [t, P] = plot_solve (@mrm_transient, m, t, varargin{:});

  others = [];
  if (isempty (given))
    shown = 1:columns (P);
    if (columns (P) > most_lines)
      [~, order] = sort (max (P, [], 1), "descend");
      shown = sort (order(1:most_lines-1));
      others = order(most_lines:end);
    endif
  endif

  Y = P(:,shown);
  names = model_state_names (m, shown, "state %d");
  if (! isempty (others))
    Y(:,end+1) = sum (P(:,others), 2);
    names{end+1} = sprintf ("%d others", numel (others));
  endif
  h = plot_curves (t, Y, names);
  ylabel ("state probability");
  set (legend ("location", "eastoutside"), "interpreter", "none");
endfunction
