## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo et al.'s limited repairs: up and down periods alternate until failure
## number k.  Up periods are exponential, so the total reward is Erlang with k
## stages of rate lambda, whatever the repairs take.

function example = example_ciardo_repairs ()
  example.name = "ciardo_repairs";
  example.summary = "a system that is repaired k - 1 times";
  example.parameters = {
    "k",      3,   "count",    "the failure that is not repaired"
    "lambda", 1,   "positive", "failure rate"
    "delay",  0.5, "positive", "time that a repair takes"};
  example.size = @(p) struct ("states", 2 * p.k, "transitions", 2 * p.k);
  example.build = @build;
endfunction

function m = build (p)
  n = 2 * p.k;
  state = (1:n)';
  up = mod (state, 2) == 1;
  laws = {mrm_law("exp", p.lambda), mrm_law("det", p.delay)};
  m = mrm_semimarkov (sparse (state, min (state + 1, n), 1), laws, up,
                      "index", (2 - up) .* (state < n),
                      "labels", struct ("up", up, "failed", state == n),
                      "variables", struct ("failures", floor (state / 2)));
endfunction
