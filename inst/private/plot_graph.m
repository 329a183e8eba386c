## SPDX-License-Identifier: GPL-3.0-or-later

## The "graph" of mrm_plot: the handles of one disc for each state.  Points are
## complex numbers, in units of the least distance between two states.

function h = plot_graph (m, varargin)
  most_states = 40;
  radius = 0.2;

  if (! isempty (varargin))
    error ("mrm:usage", "mrm_plot: \"graph\" takes no further arguments");
  endif
  n = numel (m.reward);
  markov = strcmp (m.kind, "markov");
  if (n > most_states)
    error ("mrm:limit", ["mrm_plot: \"graph\" draws at most %d states, ", ...
                         "but M has %d; try spy (M.%s)"],
           most_states, n, merge (markov, "Q", "P"));
  endif

  __mrm_check__ (struct ("caller", "mrm_plot"), m);
  if (markov)
    labels = transition_labels (m);
  else
    labels = jump_labels (m);
  endif
  linked = ! cellfun ("isempty", labels);
  z = plot_graph_layout (linked);

  ax = newplot ();
  loops = z(diag (linked)) + 3.5i * radius;
  frame = [z + (1 + 1i) * 0.4; z - (1 + 1i) * 0.4; loops];
  limits = [min(real (frame)), max(real (frame)), ...
            min(imag (frame)), max(imag (frame))];
  axis (ax, limits, "equal", "off");
  ## The discs shrink as the graph grows, and the text must shrink with them.
  extent = max (diff (limits(1:2)), 1.4 * diff (limits(3:4)));
  shrink = min (1, 4 / extent);
  font = {"fontsize", shrink * get(ax, "fontsize"), ...
          "horizontalalignment", "center", "interpreter", "none"};

  [from, to] = find (linked);
  paths = cell (size (from));
  for e = 1:numel (from)
    if (from(e) == to(e))
      paths{e} = loop_path (z(from(e)), radius);
    else
      paths{e} = arc_path (z(from(e)), z(to(e)), radius, linked(to(e),from(e)));
    endif
    draw_arrow (ax, paths{e});
  endfor

  circle = radius * exp (2i * pi * (0:47)' / 48);
  labels = labels(linked);
  at = plot_graph_labels (paths, cellfun ("numel", labels),
                          0.015 * extent * shrink,
                          [z; (z.' + [circle; circle / 2])(:)]);
  for e = 1:numel (at)
    text (ax, real (at(e)), imag (at(e)), labels{e}, font{:});
  endfor

  names = model_state_names (m, 1:n, "%d");
  h = zeros (n, 1);
  for i = 1:n
    h(i) = patch (ax, real (z(i) + circle), imag (z(i) + circle),
                  merge (m.reward(i) != 0, [0.75 0.86 0.94], [1 1 1]),
                  "linewidth", merge (m.initial(i) > 0, 3, 1));
    ## Two objects, since gnuplot fails on a newline in uninterpreted text.
    text (ax, real (z(i)), imag (z(i)) + 0.35 * radius, names{i}, font{:});
    text (ax, real (z(i)), imag (z(i)) - 0.3 * radius,
          sprintf ("r = %.3g", m.reward(i)), font{:});
  endfor
endfunction

## The text for the arrow from i to j, which lists any parallel transitions.
function labels = transition_labels (m)
  n = numel (m.reward);
  paying = m.impulses;
  ## What is left of a rate after its paying parts may be rounding error.
  unpaid = full (m.Q - sparse (paying(:,1), paying(:,2), paying(:,3), n, n));
  [from, to] = find (unpaid > 1e-12 * abs (m.Q) & ! eye (n));

  labels = repmat ({""}, n, n);
  for e = 1:numel (from)
    labels{from(e),to(e)} = sprintf ("%.4g", unpaid(from(e),to(e)));
  endfor
  for row = paying'
    labels{row(1),row(2)} = sprintf ("%s, %.4g [%+.4g]", labels{row(1),row(2)},
                                     row(3:4));
  endfor
  labels = regexprep (labels, '^, ', "");
endfunction

## The same for a semi-Markov model: the probability and the law's name.
function labels = jump_labels (m)
  [G, state, law] = model_split_by_law (m);
  [row, to, p] = find (G);
  labels = repmat ({""}, size (m.P));
  for e = 1:numel (row)
    labels{state(row(e)),to(e)} = sprintf ("%.4g %s", p(e),
                                           m.laws{law(row(e))}.name);
  endfor
endfunction

## The way from the disc at A to that at B.  If there is a way BACK, it bends to
## its left, so that the two stay apart.
function path = arc_path (a, b, radius, back)
  s = linspace (0, 1, 100)';
  path = a + s * (b - a) + back * 0.4i * sign (b - a) * s .* (1 - s);
  path = path(abs (path - a) >= radius & abs (path - b) >= radius);
endfunction

function path = loop_path (a, radius)
  turn = exp (-1i * linspace (pi / 2, 5 * pi / 2, 100)');
  path = a + radius * (1.4i + 0.7 * turn);
  path = path(abs (path - a) >= radius);
endfunction

function draw_arrow (ax, path)
  head_length = 0.07;
  color = [0.3 0.3 0.3];
  tip = path(end);
  base = path(find (abs (path - tip) >= head_length, 1, "last"));
  head = [tip; base + 0.35i * (tip - base) * [1; -1]];
  line (ax, real (path), imag (path), "color", color, "linewidth", 1);
  patch (ax, real (head), imag (head), color, "edgecolor", color);
endfunction
