## SPDX-License-Identifier: GPL-3.0-or-later

## Qureshi and Sanders' multiprocessor with finite buffers.  A processor's fault
## is repairable, or brings the system down for good, or is permanent.  In the
## order of the paper's text these have the probabilities 0.8, 0.19 and 0.01;
## "swapped" exchanges the last two.  Buffers fail even when no processor works.

function example = example_qureshi_sanders_multiprocessor ()
  example.name = "qureshi_sanders_multiprocessor";
  example.summary = "benefit or up time of a multiprocessor (rates per day)";
  example.parameters = {
    "processors", 3,   "count", "number of processors"
    "buffers",    2,   "whole", "number of buffer stages"
    "measure",    "benefit", {"benefit", "availability"}, "the reward"
    "case_order", "as_printed", {"as_printed", "swapped"}, "processor faults"
    "x",          1,   "rate",  "benefit of each job"
    "y",          0.5, "rate",  "cost of each repair"
    "m",          2,   "whole", "processors needed to be available"
    "n",          1,   "whole", "buffers needed to be available"};
  states = @(p) (p.processors + 1) * (p.processors + 2) / 2 * (p.buffers + 1);
  example.size = @(p) struct ("states", states (p),
                              "transitions", 5 * states (p));
  example.build = @build;
endfunction

function m = build (p)
  fatal = merge (strcmp (p.case_order, "as_printed"), [0.19 0.01], [0.01 0.19]);
  crash = @(x) struct ("processor", 0, "repair", 0, "buffer", 0);
  net = mrm_san (struct ("processor", p.processors, "repair", 0,
                         "buffer", p.buffers));
  net = mrm_activity (net, "processor_failure", "takes", "processor",
                      "rate", @(x) 0.002 * x.processor,
                      "cases", {0.8, "repair"; fatal(1), crash; fatal(2), []});
  net = mrm_activity (net, "buffer_failure", "takes", "buffer",
                      "rate", @(x) 0.001 * x.buffer,
                      "cases", {0.99, []; 0.01, crash});
  net = mrm_activity (net, "processor_repair", "rate", 0.1,
                      "takes", "repair", "gives", "processor");

  available = @(x) x.processor >= p.m & x.buffer >= p.n;
  labels = struct ("available", available,
                   "failed", @(x) x.processor + x.repair + x.buffer == 0);
  if (strcmp (p.measure, "availability"))
    m = mrm_explore (net, "labels", labels, "reward", available);
  else
    benefit = p.x * throughput (p.processors, p.buffers);
    at = @(x) 1 + x.buffer + rows (benefit) * x.processor;
    m = mrm_explore (net, "labels", labels, "reward", @(x) benefit(at (x)),
                     "impulse", struct ("processor_repair", -p.y));
  endif
endfunction

## By buffers (rows) and processors, both from 0: the paper's Table 4, and
## beyond it the queue that fits it, M/M/p with b waiting places at the rates 5
## and 1.  With room for k jobs the chance of a loss is
## L(k) = 5 L(k-1) / (min (k, p) + 5 L(k-1)), from L(0) = 1.
function thru = throughput (processors, buffers)
  p = 0:processors;
  loss = ones (size (p));
  for k = 1:processors
    loss(k+1) = 5 * loss(k) / (k + 5 * loss(k));
  endfor
  thru = zeros (buffers + 1, processors + 1);
  for b = 0:buffers
    thru(b+1,:) = 5 * (1 - loss);
    loss = 5 * loss ./ (p + 5 * loss);
  endfor

  printed = [0.833 1.622 2.352 3.008 3.576
             0.968 1.859 2.656 3.338 3.891
             0.994 1.945 2.807 3.532 4.093
             0.999 1.978 2.888 3.658 4.232
             1.000 1.997 2.934 3.744 4.334
             1.000 1.999 2.961 3.805 4.412
             1.000 1.999 2.977 3.850 4.474
             1.000 1.999 2.986 3.883 4.524
             1.000 1.999 2.992 3.909 4.566];
  b = 1:min (buffers + 1, rows (printed));
  p = 1:min (processors, columns (printed));
  thru(b,p+1) = printed(b,p);
endfunction
