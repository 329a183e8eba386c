## SPDX-License-Identifier: GPL-3.0-or-later

## Exploration against products Q' * v with the generator that it builds, and
## its peak memory against the finished model.  Kanban is a wide search, tandem
## a deep one, and cluster calls functions.  Only kanban has targets.

function met = bench_explore (scale)
  cards = max (1, round (5 * scale ^ (1/8)));
  [products, peak, time_text, peak_text] = measure ("kanban", "cards", cards);
  met = [report_ratio("kanban, time in products Q' * v", products, "<=", 600,
                      time_text), ...
         report_ratio("kanban, peak memory over the model's", peak, "<=", 4,
                      peak_text)];
  for example = {"tandem", "capacity", 1023; "cluster", "workstations", 256}'
    [products, peak, time_text, peak_text] = ...
      measure (example{1:2}, ceil (example{3} * sqrt (scale)));
    printf ("  %s: %.0f products, %.2f times the model's memory\n", example{1},
            products, peak);
    printf ("      %s\n", time_text, peak_text);
  endfor
endfunction

function [products, peak, time_text, peak_text] = measure (varargin)
  start = tic ();
  [resident, m] = resident_growth (@() mrm_example (varargin{:}));
  seconds = toc (start);
  v = rand (rows (m.Q), 1);
  product = best_times ({@() transposed_product(m.Q, v)});
  products = seconds / product;
  peak = resident / sizeof (m);
  time_text = sprintf ("%d states, %d transitions: %.2f s, a product %.1f ms",
                       rows (m.Q), nnz (m.Q > 0), seconds, 1000 * product);
  peak_text = sprintf ("%.0f MB at the peak, %.0f MB in the model",
                       [resident, sizeof(m)] / 1e6);
endfunction

## In an anonymous function, Octave would form the transpose first.
function y = transposed_product (Q, v)
  y = Q' * v;
endfunction
