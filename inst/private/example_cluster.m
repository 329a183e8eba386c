## SPDX-License-Identifier: GPL-3.0-or-later

## The workstation cluster of the PRISM benchmark suite: two groups (L and R),
## each behind a switch (SL and SR), joined by a backbone (B); one repairer.

function example = example_cluster ()
  example.name = "cluster";
  example.summary = "two groups of workstations (rates per hour)";
  example.parameters = {
    "workstations", 2, "count", "N, the workstations on each side"
    "measure", "operational", {"operational", "below_min", "repairs"}, ...
    "the reward"};
  states = @(p) polyval ([36 56 20], p.workstations);
  example.size = @(p) struct ("states", states (p),
                              "transitions", 5 * states (p));
  example.build = @build;
endfunction

function m = build (p)
  n = p.workstations;
  ## The name, the number, the failure rate and the repair rate of each kind.
  kinds = {"L", n, 1/500, 2; "R", n, 1/500, 2; "SL", 1, 1/4000, 0.25
           "SR", 1, 1/4000, 0.25; "B", 1, 1/5000, 0.125}';
  places.idle = 1;
  for kind = kinds
    places.(["up_", kind{1}]) = kind{2};
    places.(["down_", kind{1}]) = places.(["rep_", kind{1}]) = 0;
  endfor
  net = mrm_san (places);
  for kind = kinds
    [name, count, failure, repair] = kind{:};
    [up, down, rep] = deal (["up_", name], ["down_", name], ["rep_", name]);
    if (count > 1)
      failure = @(x) failure * x.(up);
    endif
    net = mrm_activity (net, ["fail_", name], "rate", failure,
                        "takes", up, "gives", down);
    net = mrm_activity (net, ["inspect_", name], "rate", 10,
                        "takes", {down, "idle"}, "gives", rep);
    net = mrm_activity (net, ["repair_", name], "rate", repair,
                        "takes", rep, "gives", {up, "idle"});
    repairs.(["repair_", name]) = 1;
  endfor

  serves = @(x, k) (x.up_L >= k & x.up_SL) | (x.up_R >= k & x.up_SR) ...
                   | (x.up_L + x.up_R >= k & x.up_SL & x.up_SR & x.up_B);
  labels = struct ("minimum", @(x) serves (x, floor (0.75 * n)),
                   "premium", @(x) serves (x, n));
  switch (p.measure)
    case "operational"
      measure = {"reward", @(x) 100 * (x.up_L + x.up_R) / (2 * n)};
    case "below_min"
      measure = {"reward", @(x) ! labels.minimum(x)};
    case "repairs"
      measure = {"impulse", repairs};
  endswitch
  m = mrm_explore (net, "labels", labels, measure{:});
endfunction
