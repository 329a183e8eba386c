## SPDX-License-Identifier: GPL-3.0-or-later

## The mean at finite times, from the small model on which the method
## "transform" projects a stiff chain.  Higher moments can hang on paths that
## are too rare to show in that model.

function [M, info, met] = moments_by_krylov (options, m, t, k)
  if (k > 1)
    error ("mrm:unsupported",
           "%s: \"krylov\" gives only the mean; use \"auto\"",
           options.caller);
  endif
  ## This checks the request, and gives the limits at t = 0.
  [M, err] = __mrm_moments__ (options, m, zeros (size (t)), k);
  starts = model_start_weights (options, m);
  options.initial = [];
  options.budget = options.rival / (4 * max (nnz (t), 1));
  steps = 0;
  for s = 1:rows (starts)
    m.initial = full (starts(s,:));
    for time = unique (t(t > 0))(:)'
      [value, bound, count] = at_time (options, m, time);
      unit = merge (strcmp (options.type, "normalized") && any (m.reward),
                    time * max (abs (m.reward)), 1);
      M(t == time,1,s) = value / unit;
      err(t == time,1,s) = bound / unit;
      steps += count;
    endfor
  endfor
  met = all ((err <= options.tol * max (abs (M), [], 3))(:));
  info = struct ("method", "krylov", "error", err, "certified", false,
                 "steps", steps, "states", numel (m.reward));
endfunction

## At a tiny frequency w, the imaginary part of the transform is -w times the
## mean.  The basis converges near 1 over the largest mean that the reward could
## have.
function [M, err, steps] = at_time (options, m, t)
  span = max ([model_reward_scale(m, t); abs(m.impulses(:,4)); realmin ^ 0.25]);
  options.capacity = 64;
  options.tol = max (options.tol * 1e-5, 1e-16);
  [model, info] = __mrm_krylov__ (options, m, t, [0 0.25; 0 2; 0 16] / span);
  steps = info.steps;
  if (info.coarse == 0)
    error ("mrm:limit", "%s: no Krylov basis was found; use \"auto\"",
           options.caller);
  endif
  w = 1e-9 / span;
  at = @(n, w) __mrm_reduced__ (options, model, n, t, [0, w]);
  whole = numel (model.start);
  M = -at (whole, w)(2) / w;
  change = abs (M + at (info.coarse, w)(2) / w);
  ## What the rounding of a node would hide is not known to be absent.
  err = (merge (info.converged, 3, 10) * change + 2e3 * eps * abs (M)
         + span * at (whole, 16 / span)(3) / 16);
  err(isnan (err)) = Inf;
endfunction
