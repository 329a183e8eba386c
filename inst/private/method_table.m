## SPDX-License-Identifier: GPL-3.0-or-later

## The methods that answer a QUESTION, as a struct array.  "auto" starts with
## the first.  A new method is one more row:
##
##   name     as the option "method" takes it
##   solve    [result, info, met] = solve (options, m, x, ...), for the times or
##            amounts X, where MET says whether the tolerance is met
##   cost     cost (options, first, best, m, x, ...) foresees its nanoseconds,
##            given the info of the FIRST attempt and the BEST cost so far.  Inf
##            rules it out, and NaN puts the estimate off.  "unknown" is for a
##            method that has to be tried, and "never" for one that must be
## named.
##   proven   whether info.error is a bound
##   final    whether its answer, once it has one, is as accurate as any
##
## A solver may spend options.budget nanoseconds.  If that is empty, it spends
## what is surely worth a first attempt.  It gives up by returning the reason in
## info.costly, and what it would need in info.cost.  options.rival is the cost
## of the next best method.

function methods = method_table (question)
  persistent table = by_question ();
  methods = table.(question);
endfunction

function table = by_question ()
  ## Each of these takes a solver for each of four questions.
  horizon = {"moments", "transient", "completion_moments", "completion_state"};
  steps = cellfun (@(q) @(varargin) method_uniformize (q, varargin{:}), horizon,
                   "UniformOutput", false);
  doubling = {@moments_by_doubling, @transient_by_doubling, ...
              @completion_by_doubling, @completion_state_by_doubling};
  laplace = {@moments_by_laplace, @transient_by_laplace, ...
             @completion_by_laplace, @completion_state_by_laplace};
  finite = {"cdf", "quantile", "excess"};
  bernstein = {@cdf_by_bernstein, @quantile_by_bernstein, ...
               @(varargin) excess_by_steps(@cdf_by_bernstein, varargin{:})};
  pathgraph = {@cdf_by_pathgraph, @quantile_by_pathgraph, ...
               @(varargin) excess_by_steps(@cdf_by_pathgraph, varargin{:})};
  transform = {@cdf_by_transform, @quantile_by_transform, @excess_by_transform};
  total = {"total_cdf", "total_excess"};
  phase = {@cdf_total_by_phases, @cdf_total_by_phases};
  inversion = {@cdf_total_by_laplace, @excess_total_by_laplace};

  ## name, questions, solve, cost, proven, final
  rows = {
    "stationary", horizon, steps, "unknown", true, false
          "uniformization", horizon, steps, @foreseen, true, true
          "doubling", horizon, doubling, @cost_of_doubling, false, false
          "laplace", horizon, laplace, @cost_of_laplace, false, false
          "krylov", {"moments"}, {@moments_by_krylov}, @cost_of_krylov, ...
          false, false
          "castella", {"moments"}, {@moments_by_castella}, "never", false, false
          "bernstein", finite, bernstein, @foreseen_within_reason, true, true
          "pathgraph", finite, pathgraph, "unknown", true, true
          "transform", finite, transform, @cost_of_transform, false, false
          "phase", total, phase, @foreseen, true, false
          "laplace", total, inversion, @(varargin) 0, false, false};

  table = struct ();
  for row = rows'
    [name, questions, solvers, cost, proven, final] = row{:};
    for i = 1:numel (questions)
      if (! isfield (table, questions{i}))
        table.(questions{i}) = [];
      endif
      table.(questions{i}) = [table.(questions{i}), ...
                              struct("name", name, "solve", solvers{i}, ...
                                     "cost", cost, "proven", proven, ...
                                     "final", final)];
    endfor
  endfor
endfunction

## What the first attempt asked for when it gave up.
function cost = foreseen (options, first, varargin)
  cost = Inf;
  if (isfield (first, "costly"))
    cost = first.cost;
  endif
endfunction

function cost = foreseen_within_reason (varargin)
  cost = foreseen (varargin{:});
  cost = merge (cost <= method_limits ().longest_distribution, cost, Inf);
endfunction

function cost = cost_of_transform (options, first, best, m, t, varargin)
  cost = transform_cost (m, t).likely;
endfunction

## It gives the mean, for one start at a time.
function cost = cost_of_krylov (options, first, best, m, t, k)
  each = 3e7 + transform_cost (m, t).basis;
  cost = method_limits ().krylov + numel (unique (t)) * each;
  cost = merge (ischar (options.initial) || k > 1, Inf, cost);
endfunction

function cost = cost_of_doubling (options, first, best, m, x, varargin)
  steps = Inf;
  if (isnumeric (x))
    steps = first.rate * max (x);
  endif
  cost = doubling_cost (first.states, order_of (options, varargin{:}),
                        min (steps, 1e12), numel (x));
endfunction

function cost = cost_of_laplace (options, first, best, m, x, varargin)
  order = order_of (options, varargin{:});
  limits = method_limits ();
  cost = NaN;
  if (best > limits.unnoticed + limits.ordering_steps * method_step (m, order))
    cost = laplace_cost (options, m, order, numel (x));
  endif
endfunction

## Probabilities have the order 0.
function k = order_of (options, k = 0)
  k = merge (endsWith (options.question, "moments"), k, 0);
endfunction
