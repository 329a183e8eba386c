## SPDX-License-Identifier: GPL-3.0-or-later

## Run the method that OPTIONS names, or pick one by cost.  SOLVERS holds three
## handles, for uniformization, doubling and the Laplace transform.  Each is
## called as [result, info, met] = solver (options, m, x, ...), where X holds
## the times or amounts.  ORDER is 0 for probabilities.
##
## Uniformization extrapolates if options.budget is set.  It finishes a plain
## sum that costs at most that, and otherwise gives up after options.patience,
## with info.unmixed.  Costs are in about nanoseconds.

function [result, info, met] = method_for_moments (solvers, order, options, m,
                                                   x,
                                                   varargin)
  step = 150 + (nnz (m.Q) + 4 * rows (m.impulses)) * (1 + order / 8);
  switch (options.method)
    case "auto"
      ## No other method can beat 20,000 steps.
      options.budget = 2e4 * step;
      options.patience = 2e6 + 2e3 * step;
    case "stationary"
      options.budget = Inf;
      options.patience = 2e9 + 2e5 * step;
  endswitch
  choice = 1 + strcmp (options.method, "doubling");
  choice += 2 * strcmp (options.method, "laplace");
  [result, info, met] = solvers{choice} (options, m, x, varargin{:});
  if (! met && strcmp (options.method, "auto")
      && (isfield (info, "unmixed") || strcmp (info.method, "stationary")))
    run = @(choice, options) solvers{choice} (options, m, x, varargin{:});
    [result, info, met] = fall_back (run, order, options, m, numel (x), result,
                                     info);
  endif
  if (isfield (info, "unmixed"))
    error ("mrm:limit", "%s: %s%s", options.caller, info.unmixed,
           merge (strcmp (options.method, "stationary"),
                  "; or let \"auto\" pick the method", ""));
  endif
endfunction

## Try the methods from the cheapest on, until one meets the tolerance.
function [result, info, met] = fall_back (run, order, options, m, times, result,
                                          info)
  cost = [Inf, doubling_cost(info.states, order, 1e12, times), Inf];
  if (isfield (info, "unmixed"))
    cost(1) = info.cost;
  endif
  ## Estimating the transform takes an ordering, which a cheap method spares.
  cheap = min (cost) <= 4 * options.budget + 1e8;
  if (! cheap)
    cost(3) = laplace_cost (options, m, order, times);
  endif
  ## A proven bound is worth some more time.
  [~, queue] = sort (cost .* [1, 2, 4]);
  queue = queue(isfinite (cost(queue)));
  if (cheap)
    queue(end+1) = 3;
  endif

  ## The chain may yet mix in a part of the time that the best of them takes.
  patience = min (min (cost) / 4, 6e10 + 10 * options.patience);
  if (isfield (info, "unmixed") && patience > 4 * options.patience
      && (isempty (queue) || queue(1) != 1))
    queue = [0, queue];
  endif
  met = false;
  for choice = queue
    answered = ! isfield (info, "unmixed");
    if (choice == 1 && answered && cost(1) > 1e11 + 30 * min (cost))
      continue;
    endif
    options.budget = merge (choice == 0, options.budget, Inf);
    options.patience = patience;
    try
      [other, about, met] = run (max (choice, 1), options);
    catch failure;
      if (! any (strcmp (failure.identifier, {"mrm:limit", "mrm:unsupported"})))
        rethrow (failure);
      endif
      continue;
    end_try_catch
    if (met || ! answered
        || (! isfield (about, "unmixed") && is_closer (about, info)))
      [result, info] = deal (other, about);
    endif
    if (met)
      return;
    endif
  endfor
endfunction

## Whether the entry that gains most gains more than any other loses.
function yes = is_closer (about, info)
  ratio = (about.error(:) + realmin) ./ (info.error(:) + realmin);
  ratio(isnan (ratio)) = 1;
  yes = min (ratio) * max (ratio) < 1;
endfunction
