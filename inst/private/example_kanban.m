## SPDX-License-Identifier: GPL-3.0-or-later

## The kanban line of the PRISM benchmark suite.  A part needs a card to enter a
## cell, where it may need rework.  Cell 1 feeds cells 2 and 3 together, and
## they feed cell 4.  The reward counts the parts that enter, or are in a cell.

function example = example_kanban ()
  example.name = "kanban";
  example.summary = "a production line of four cells";
  example.parameters = {
    "cards", 1, "count", "t, the cards of each cell"
    "measure", "throughput", {"throughput", "cell1", "cell2", "cell3", ...
                              "cell4"}, "the reward"};
  example.size = @(p) size_of (p.cards);
  example.build = @build;
endfunction

## Cells 1 and 4 spread t tokens over four places.  Cells 2 and 3 always hold
## equally many parts.
function count = size_of (t)
  ways = (t + 1) * (t + 2) * (t + 3) / 6;
  count.states = ways ^ 3 * (3 * t ^ 2 + 12 * t + 10) / 10;
  count.transitions = count.states * 16 * t / (t + 3);
endfunction

function m = build (p)
  table = {"enter", 1,   "card_1", "work_1"
           "fork",  0.4, {"done_1", "card_2", "card_3"}, ...
                         {"card_1", "work_2", "work_3"}
           "join",  0.5, {"done_2", "done_3", "card_4"}, ...
                         {"card_2", "card_3", "work_4"}
           "exit",  0.9, "done_4", "card_4"};
  redo = [0.36 0.42 0.39 0.33];
  ok = [0.84 0.98 0.91 0.77];
  for i = 1:4
    at = @(name) sprintf ("%s_%d", name, i);
    places.(at ("card")) = p.cards;
    places.(at ("work")) = places.(at ("back")) = places.(at ("done")) = 0;
    table(end+(1:3),:) = {at("redo"),   redo(i), at("work"), at("back")
                          at("ok"),     ok(i),   at("work"), at("done")
                          at("return"), 0.3,     at("back"), at("work")};
  endfor
  net = mrm_san (places);
  for a = table'
    net = mrm_activity (net, a{1}, "rate", a{2}, "takes", a{3}, "gives", a{4});
  endfor
  if (strcmp (p.measure, "throughput"))
    m = mrm_explore (net, "impulse", struct ("enter", 1));
  else
    m = mrm_explore (net, "reward", @(x) p.cards - x.(["card_", p.measure(5)]));
  endif
endfunction
