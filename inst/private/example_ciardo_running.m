## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo et al.'s running example.  A recovery takes a fixed time, unless a
## second fault ends it and the system, so its law depends on where it leads.
## The paper gives no values for the parameters.

function example = example_ciardo_running ()
  example.name = "ciardo_running";
  example.summary = "up, recover, down";
  example.parameters = {
    "gamma",  0,   "rate",     "reward rate during recovery"
    "lambda", 1,   "positive", "rate of faults"
    "delay",  0.5, "positive", "time that a recovery takes"};
  example.size = @(p) struct ("states", 3, "transitions", 3);
  example.build = @build;
endfunction

function m = build (p)
  faults = p.lambda * p.delay;
  P = [0 1 0; exp(-faults), 0, -expm1(-faults); 0 0 1];
  laws = cell (3);
  laws{1,2} = mrm_law ("exp", p.lambda);
  laws{2,1} = mrm_law ("det", p.delay);
  laws{2,3} = mrm_law ("truncexp", p.lambda, p.delay);
  m = mrm_semimarkov (P, laws, [1, p.gamma, 0],
                      "names", {"up", "recover", "down"},
                      "labels", struct ("failed", [0 0 1]));
endfunction
