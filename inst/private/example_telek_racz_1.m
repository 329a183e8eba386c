## SPDX-License-Identifier: GPL-3.0-or-later

## Telek and Racz's first example: states in a row, with steps to either
## neighbour and a long jump upward.  Moves that would leave the row are absent.

function example = example_telek_racz_1 ()
  example.name = "telek_racz_1";
  example.summary = "a long chain that earns in its upper states";
  example.parameters = {
    "states",    1e6, "count", "number of states"
    "jump",      [],  "count", "length of a long jump (1% of the states)"
    "threshold", [],  "count", "first state that earns (80% of the states)"
    "start",     [],  "count", "initial state (75% of the states)"
    "up_rate",   5,   "rate",  "rate of a step up"
    "down_rate", 2.5, "rate",  "rate of a step down"
    "jump_rate", 2.5, "rate",  "rate of a long jump"};
  example.size = @(p) struct ("states", p.states, "transitions", 3 * p.states);
  example.build = @build;
endfunction

function m = build (p)
  n = p.states;
  for [percent, name] = struct ("jump", 1, "threshold", 80, "start", 75)
    if (isempty (p.(name)))
      p.(name) = ceil (n * percent / 100);
    elseif (p.(name) > n)
      error ("mrm:argument",
             "mrm_example: \"%s\" is %d, but there are only %d states",
             name, p.(name), n);
    endif
  endfor

  rates = band (n, 1, p.up_rate) + band (n, -1, p.down_rate) ...
          + band (n, p.jump, p.jump_rate);
  earning = (1:n)' >= p.threshold;
  m = mrm_model (rates, earning, "initial", p.start,
                 "labels", struct ("earning", earning));
endfunction

## The n-by-n matrix of the moves from i to i + offset.
function A = band (n, offset, rate)
  from = max (1, 1 - offset):min (n, n - offset);
  A = sparse (from, from + offset, rate, n, n);
endfunction
