## SPDX-License-Identifier: GPL-3.0-or-later

## Castella, Dujardin and Sericola's processors and buffer stages.  The system
## is up while some processor and every stage work.  While a stage is down the
## processors neither fail nor are repaired.  State 1 has everything working.

function example = example_castella ()
  example.name = "castella";
  example.summary = "up time of processors and buffers (rates per hour)";
  example.parameters = {
    "processors",        16,      "count", "number of processors"
    "buffers",           1024,    "count", "number of buffer stages"
    "processor_failure", 6e-5,    "rate",  "failure rate of each processor"
    "buffer_failure",    0.00131, "rate",  "failure rate of each stage"
    "processor_repair",  0.1666,  "rate",  "rate of the processors' repairer"
    "buffer_repair",     0.1666,  "rate",  "rate of repair of a stage"};
  example.size = @(p) struct ("states", 2 * (p.processors + 1),
                              "transitions", 4 * (p.processors + 1));
  example.build = @build;
endfunction

function m = build (p)
  n = p.processors + 1;
  pool = example_unit_pool (p.processors, p.processor_failure,
                            p.processor_repair);
  rates = [pool,                       p.buffers * p.buffer_failure * speye(n)
           p.buffer_repair * speye(n), sparse(n, n)];

  [processors, buffers_up] = ndgrid (p.processors:-1:0, [1 0]);
  variables = struct ("processors", processors(:), "buffers_up", buffers_up(:));
  up = processors(:) & buffers_up(:);
  m = mrm_model (rates, up, "labels", struct ("up", up),
                 "variables", variables);
endfunction
