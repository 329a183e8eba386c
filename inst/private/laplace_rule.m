## SPDX-License-Identifier: GPL-3.0-or-later

## The RULE of invert_shared for a system from laplace_system, with SPAN as the
## unit of its clock.  The moments are those of the reward rates RATE and the
## model's impulses, over UNIT.

function rule = laplace_rule (sys, span, rate = [], unit = 1)
  job = sys.job;
  job.span = span;
  job.unit = unit;
  job.gain = full (rate) * (span / unit);
  rule.transform = @(s) transform (sys, job, s);
  rule.width = sys.width;
  rule.tol = sys.options.tol;
  rule.bounded = (job.order == 0);
  rule.size = @(f) 1;
  rule.bytes = min (sys.free / 4, 2 ^ 30);
  rule.reserve = @(bytes) reserve (sys, bytes);
  rule.most = min (max (2e10 / sys.cost, 2e3), 1e5);
  ## Like roundings add up along a row of like states.
  rule.drift = eps * (4 + job.order + sys.blocks / 4);
  ## An eigenvalue -x + iy has y^2 <= 2 q x (Gershgorin) and y <= n x / pi
  ## (Dmitriev and Dynkin 1946), and has faded once x t > 30.
  rule.ripple = min (sqrt (80 * sys.fastest * span), 13 * sys.states);
endfunction

function [F, noise] = transform (sys, job, s)
  [re, im, noise] = __mrm_resolvent__ (sys.options, sys.model, job,
                                       [real(s), imag(s)]);
  F = complex (re, im) / sys.mass;
  ## Far to the right, F has passed more states than the probe of rounding.
  noise .*= max (real (s) / 8, 1);
endfunction

function reserve (sys, bytes)
  if (bytes > sys.free)
    error ("mrm:limit",
           ["%s: \"laplace\" needs %.3g bytes for its sums, but %.3g are ", ...
            "left; ask for fewer times or starts, or raise \"memory\""],
           sys.options.caller, bytes, sys.free);
  endif
endfunction
