## SPDX-License-Identifier: GPL-3.0-or-later

## Two queues in series, from the PRISM benchmark suite.  The first server has
## two phases, and a full second queue blocks its completions.  The reward rate
## is the number of jobs.

function example = example_tandem ()
  example.name = "tandem";
  example.summary = "jobs in two queues in series";
  example.parameters = {"capacity", 5, "count", "c, the most jobs in a queue"};
  states = @(p) (p.capacity + 1) * (2 * p.capacity + 1);
  example.size = @(p) struct ("states", states (p),
                              "transitions", 3.5 * states (p));
  example.build = @build;
endfunction

function m = build (p)
  c = p.capacity;
  net = mrm_san (struct ("free1", c, "q1", 0, "ph1", 1, "ph2", 0, "free2", c,
                         "q2", 0));
  for a = {"arrive", 4 * c, "free1",                "q1"
           "direct", 1.8,   {"q1", "ph1", "free2"}, {"free1", "ph1", "q2"}
           "slow",   0.2,   {"q1", "ph1"},          {"q1", "ph2"}
           "finish", 2,     {"q1", "ph2", "free2"}, {"free1", "ph1", "q2"}
           "leave",  4,     "q2",                   "free2"}'
    net = mrm_activity (net, a{1}, "rate", a{2}, "takes", a{3}, "gives", a{4});
  endfor
  labels = struct ("first_full", @(x) x.q1 == c, "second_full", @(x) x.q2 == c,
                   "full", @(x) x.q1 == c & x.q2 == c);
  m = mrm_explore (net, "reward", @(x) x.q1 + x.q2, "labels", labels);
endfunction
