## SPDX-License-Identifier: GPL-3.0-or-later

## Answer a QUESTION of method_table by the method that OPTIONS names.  "auto"
## makes a brief attempt with the first method, and then tries the others from
## the cheapest on, until one meets the tolerance.  MET says whether one did.
## The further arguments are those of the solvers.

function [result, info, met] = method_choose (question, options, varargin)
  methods = method_table (question);
  options.question = question;
  options.rival = Inf;
  auto = strcmp (options.method, "auto");
  chosen = methods(max ([1, find(strcmp ({methods.name}, options.method))]));
  [result, info, met] = attempt (chosen, options, merge (auto, [], Inf),
                                 varargin);
  if (auto && ! met)
    [result, info, met] = fall_back (methods, options, result, info, varargin);
  endif
  if (isfield (info, "costly"))
    error ("mrm:limit", "%s: %s%s", options.caller, info.costly,
           merge (auto, "", "; or let \"auto\" pick the method"));
  elseif (isfield (info, "cost"))
    info = rmfield (info, "cost");
  endif
endfunction

function [result, info, met] = attempt (method, options, budget, args)
  options.budget = budget;
  [result, info, met] = method.solve (options, args{:});
  if (! isfield (info, "method"))
    info.method = method.name;
  endif
endfunction

function [result, info, met] = fall_back (methods, options, result, info, args)
  limits = method_limits ();
  first = info;
  known = cellfun ("is_function_handle", {methods.cost});
  trials = strcmp ({methods.cost}, "unknown") & isfield (first, "costly");
  weight = merge ([methods.proven], 1, limits.worth_of_proof);
  cost = merge (known, NaN, Inf);
  spent = 0;
  met = false;
  while (! met && ! is_final (methods, info))
    for i = find (isnan (cost))
      cost(i) = methods(i).cost (options, first, min ([cost, Inf]), args{:});
    endfor
    [best, next] = min (cost .* weight);
    if (any (trials))
      next = find (trials, 1);
      trials(next) = false;
      budget = best * limits.trial_share;
    else
      budget = allowance (options, result, info, spent);
      if (! (best < Inf && cost(next) <= budget))
        break;
      endif
      spent += cost(next);
      cost(next) = Inf;
      options.rival = min (cost);
    endif
    try
      [other, about, met] = attempt (methods(next), options, budget, args);
    catch failure;
      if (! any (strcmp (failure.identifier, {"mrm:limit", "mrm:unsupported"})))
        rethrow (failure);
      endif
      continue;
    end_try_catch
    if (isfield (about, "costly"))
      continue;
    elseif (met || isfield (info, "costly"))
      [result, info] = deal (other, about);
    else
      [result, info] = closer (result, info, other, about);
    endif
  endwhile
endfunction

function yes = is_final (methods, info)
  yes = (! isfield (info, "costly")
         && any ([methods.final] & strcmp ({methods.name}, info.method)));
endfunction

## What the next method may cost, given the result so far.
function cost = allowance (options, result, info, spent)
  limits = method_limits ();
  if (isfield (info, "costly"))
    cost = Inf;
    return;
  endif
  unit = merge (endsWith (options.question, "moments"), abs (result(:)), 1);
  if (any (strcmp (options.question, {"quantile", "excess", "total_excess"})))
    unit = max (abs (result(:)));
  endif
  if (all (info.error(:) <= limits.close * options.tol * unit))
    cost = limits.retry_if_close (spent);
  else
    cost = limits.retry_if_far (spent);
  endif
endfunction

## Of two results that miss the tolerance, the better of each entry.
function [result, info] = closer (result, info, other, about)
  better = about.error < info.error;
  if (! any (better(:)))
    return;
  elseif (! any (about.error(:) > info.error(:))
          || ! size_equal (result, info.error, about.error))
    [result, info] = deal (other, about);
  else
    result(better) = other(better);
    info.error(better) = about.error(better);
    info.method = [info.method, "+", about.method];
    info.certified &= about.certified;
    info.steps += about.steps;
  endif
endfunction
