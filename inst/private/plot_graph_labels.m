## SPDX-License-Identifier: GPL-3.0-or-later

## The centres of the labels of a graph's arrows, as complex numbers.  PATHS is
## a cell of columns of points, LENGTHS counts each label's characters, PITCH is
## the width of one, and OBSTACLES are further points to keep away from.
##
## Each label in turn tries places along both sides of its arrow, from the
## middle outward, and takes the first that is clear, or else the clearest.

function at = plot_graph_labels (paths, lengths, pitch, obstacles)
  fractions = [0.5 0.4 0.6 0.3 0.7 0.2 0.8];
  clear_enough = 1.5 * pitch;

  at = zeros (size (paths));
  for e = 1:numel (paths)
    half = pitch * complex (lengths(e) / 2, 0.9);
    i = round (fractions * numel (paths{e}));
    side = [1i; -1i] * sign (paths{e}(i+1) - paths{e}(i)).';
    reach = abs (real (side)) * real (half) + abs (imag (side)) * imag (half);
    places = (paths{e}(i).' + side .* (reach + 0.4 * pitch))(:).';

    others = vertcat (paths{[1:e-1, e+1:end]});
    offset = [obstacles; others(1:3:end)] - places;
    gap = min (max (abs (real (offset)) - real (half),
                    abs (imag (offset)) - imag (half)));
    [~, best] = max (min (gap, clear_enough));
    at(e) = places(best);
    outline = real (half) * (-1:0.25:1) + 1i * imag (half) * [-1; 0; 1];
    obstacles = [obstacles; at(e) + outline(:)];
  endfor
endfunction
