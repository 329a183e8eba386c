## SPDX-License-Identifier: GPL-3.0-or-later

## Telek and Racz's multiprocessor.  Units fail independently, and each kind
## has one repairer.  State 1 has every unit working; the last state is the
## general failure.  Units go on failing while the reward rate is zero, as the
## published count of transitions requires.

function example = example_telek_racz_2 ()
  example.name = "telek_racz_2";
  example.summary = "a repairable multiprocessor (rates per hour)";
  example.parameters = {
    "processors",        32,    "count", "number of processors"
    "memories",          64,    "count", "number of memories"
    "switches",          16,    "count", "number of switches"
    "processor_failure", 0.1,   "rate",  "failure rate of each processor"
    "memory_failure",    0.05,  "rate",  "failure rate of each memory"
    "switch_failure",    0.01,  "rate",  "failure rate of each switch"
    "general_failure",   0.003, "rate",  "failure rate of the whole system"
    "processor_repair",  2,     "rate",  "rate of the processors' repairer"
    "memory_repair",     2,     "rate",  "rate of the memories' repairer"
    "switch_repair",     0.1,   "rate",  "rate of the switches' repairer"
    "global_repair",     0.01,  "rate",  "rate of repair of the whole system"};
  example.size = @model_size;
  example.build = @build;
endfunction

function count = model_size (p)
  n = prod ([p.processors, p.memories, p.switches] + 1) + 1;
  count = struct ("states", n, "transitions", 7 * n);
endfunction

function m = build (p)
  ## The kinds are independent, so their joint rates are a Kronecker sum.
  rates = example_unit_pool (p.processors, p.processor_failure,
                             p.processor_repair);
  rates = kronecker_sum (example_unit_pool (p.memories, p.memory_failure,
                                            p.memory_repair), rates);
  rates = kronecker_sum (example_unit_pool (p.switches, p.switch_failure,
                                            p.switch_repair), rates);
  n = rows (rates);
  rates = [rates, sparse(1:n, 1, p.general_failure, n, 1)
           sparse(1, 1, p.global_repair, 1, n + 1)];

  [i, j, k] = ndgrid (p.processors:-1:0, p.memories:-1:0, p.switches:-1:0);
  working = struct ("processors", [i(:); 0], "memories", [j(:); 0],
                    "switches", [k(:); 0]);
  reward = min (working.processors, min (working.memories, working.switches));
  labels = struct ("up", reward > 0, "failed", [false(n, 1); true]);
  m = mrm_model (rates, reward, "labels", labels, "variables", working);
endfunction

## The states of B vary fastest.
function C = kronecker_sum (A, B)
  C = kron (A, speye (rows (B))) + kron (speye (rows (A)), B);
endfunction
