## SPDX-License-Identifier: GPL-3.0-or-later

## Qureshi and Sanders' small activity network.  The reward rate is the number
## of tokens in B.  T2 pays 1, also in the case that puts its token back.

function example = example_qureshi_sanders_san ()
  example.name = "qureshi_sanders_san";
  example.summary = "tokens that move between two places, with impulses";
  example.parameters = {
    "tokens",  2,     "count", "tokens, all in A at the start"
    "t1_rate", 0.004, "rate",  "rate of T1, from B to A"
    "t2_rate", 0.02,  "rate",  "rate of T2, from A to B with probability 0.6"};
  example.size = @(p) struct ("states", p.tokens + 1,
                              "transitions", 3 * p.tokens);
  example.build = @build;
endfunction

function m = build (p)
  net = mrm_san (struct ("A", p.tokens, "B", 0));
  net = mrm_activity (net, "T1", "rate", p.t1_rate, "takes", "B", "gives", "A");
  net = mrm_activity (net, "T2", "rate", p.t2_rate, "takes", "A",
                      "cases", {0.4, "A"; 0.6, "B"});
  m = mrm_explore (net, "reward", @(x) x.B, "impulse", struct ("T2", 1));
endfunction
