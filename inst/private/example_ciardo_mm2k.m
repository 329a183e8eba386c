## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo et al.'s M/M/2/K queue with servers that fail.  The states have two
## servers and 0 to K jobs, then one server and 0 to K jobs; the last, with no
## server, absorbs.  The paper's formulas confirm the rates with at most one
## job; the same pattern is assumed up to K.

function example = example_ciardo_mm2k ()
  example.name = "ciardo_mm2k";
  example.summary = "work of an M/M/2/K queue until both servers are down";
  example.parameters = {
    "capacity",    10,    "count", "K, the most jobs in the system"
    "arrival",     0.6,   "rate",  "arrival rate"
    "service",     1,     "rate",  "service rate of each server"
    "failure",     1e-5,  "rate",  "failure rate of each server"
    "repair",      0.005, "rate",  "repair rate"
    "idle_reward", 0,     "rate",  "reward rate with no job"};
  example.size = @(p) struct ("states", 2 * p.capacity + 3,
                              "transitions", 7 * (p.capacity + 1));
  example.build = @build;
endfunction

function m = build (p)
  width = p.capacity + 1;
  n = 2 * width + 1;
  jobs = [0:p.capacity, 0:p.capacity, 0]';
  servers = repelem ([2; 1; 0], [width; width; 1]);
  work = p.service * min (servers, jobs);
  up = servers > 0;

  move = @(from, to, rate) sparse (from, to, rate, n, n);
  room = find (up & jobs < p.capacity);
  busy = find (jobs > 0);
  two = find (servers == 2);
  one = find (servers == 1);
  rates = move (room, room + 1, p.arrival) ...
          + move (busy, busy - 1, work(busy)) ...
          + move (two, one, 2 * p.failure) + move (one, two, p.repair) ...
          + move (one, n, p.failure);
  m = mrm_model (rates, work + p.idle_reward * (up & jobs == 0),
                 "labels", struct ("failed", ! up),
                 "variables", struct ("servers", servers, "jobs", jobs));
endfunction
