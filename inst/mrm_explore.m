## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{m} =} mrm_explore (@var{net})
## @deftypefnx {} {[@var{m}, @var{info}] =} mrm_explore (@var{net}, @
##   @var{option}, @var{value}, @dots{})
## Build the Markov reward model of a stochastic activity network.
##
## The states are the reachable markings in which time passes, in breadth-first
## order.  The start is state 1; if instantaneous activities fire in it,
## @code{m.initial} is the distribution that they lead to.  @code{m.variables}
## has a column of tokens for each place, so a new reward rate needs only
## @code{mrm_model (m, "reward", f (m.variables))}.
##
## @table @asis
## @item @qcode{"reward"}
## The reward rate: a function of the marking, or a number (default 0).
## Functions take a struct of columns, as in @code{mrm_activity}.
##
## @item @qcode{"impulse"}
## A struct with a field for each activity that pays when it fires: a number, or
## a function of the marking before firing.  Instantaneous activities may pay,
## except within a loop of such activities or at time 0.
##
## @item @qcode{"labels"}
## A struct of predicates, which become the named sets @code{m.labels}.
##
## @item @qcode{"maxstates"}
## The most markings to find, those in which no time passes included.  Without
## it, the search stops when memory runs out or when some firings are seen to
## repeat with ever more tokens.  The error @code{mrm:limit} names the place
## that grows.
##
## @item @qcode{"memory"}, @qcode{"progress"}, @qcode{"threads"}
## As for @code{mrm_moments}.  The search itself uses one thread.
## @end table
##
## @var{info} has the numbers of @code{states} and of @code{vanishing} markings,
## which were eliminated, and the peak @code{memory} in bytes.
##
## @example
## @group
## net = mrm_san (struct ("jobs", 0));
## net = mrm_activity (net, "arrive", "rate", 3, "gives", "jobs", ...
##                     "when", @@(x) x.jobs < 10);
## net = mrm_activity (net, "serve", "rate", @@(x) 2 * min (x.jobs, 2), ...
##                     "takes", "jobs");
## m = mrm_explore (net, "impulse", struct ("serve", 1), ...
##                  "labels", struct ("full", @@(x) x.jobs == 10));
## find (m.labels.full)
##   @result{} 11
## @end group
## @end example
##
## @seealso{mrm_san, mrm_activity, mrm_model, mrm_moments}
## @end deftypefn

function [m, info] = mrm_explore (net, varargin)
  if (nargin < 1)
    error ("mrm:usage",
           "mrm_explore: call as mrm_explore (NET, OPTION, VALUE, ...)");
  endif
  check_net ("mrm_explore", net);
  options = explore_options (varargin);
  compiled = net_compile (net, options.impulse);

  ## This shows up an "if" or a "&&" on many markings: see net_evaluate.
  state = warning ("query", "Octave:array-as-logical");
  restore = onCleanup (@() warning (state.state, state.identifier));
  warning ("error", state.identifier);

  [Q, impulses, initial, tokens, found] = __mrm_explore__ (options, compiled);
  for p = 1:numel (tokens)
    tokens{p} = double (tokens{p});
  endfor
  places = compiled.places;
  m = model_new (Q);
  m.impulses = impulses;
  m.initial = initial;
  m.variables = cell2struct (tokens, places, 2);
  m.reward = net_evaluate (options.reward, tokens, places, "real",
                           "\"reward\"");
  for [predicate, name] = options.labels
    m.labels.(name) = net_evaluate (predicate, tokens, places, "predicate",
                                    sprintf ("the label \"%s\"", name));
  endfor
  __mrm_check__ (struct ("caller", "mrm_explore"), m);
  info = struct ("states", rows (Q), "vanishing", found.vanishing,
                 "memory", found.memory);
endfunction

function options = explore_options (args)
  own = {"reward", 0, "impulse", struct(), "labels", struct(), "maxstates", []};
  options_parse ("mrm_explore", args,
                 struct (own{:}, "memory", [], "progress", [], "threads", []));
  options = options_solver ("mrm_explore", [], args, {"auto"}, own{:});
  options.reward = check_quantity ("mrm_explore", "\"reward\"", options.reward,
                                   "real");
  for option = {"impulse", "labels"}
    value = options.(option{1});
    if (! (isstruct (value) && isscalar (value)))
      error ("mrm:argument", "mrm_explore: \"%s\" is %s, but must be a struct",
             option{1}, text_of_class (value));
    endif
  endfor
  for [predicate, name] = options.labels
    options.labels.(name) = check_quantity ("mrm_explore",
                                            ["the label \"", name, "\""],
                                            predicate, "predicate");
  endfor
  if (! isempty (options.maxstates))
    most = check_number ("mrm_explore", "\"maxstates\"", options.maxstates,
                         @(x) x >= 1 && x == fix (x),
                         "a positive whole number");
    options.maxstates = min (most, 2^31 - 1);
  endif
endfunction

%!demo
%! ## A queue with two servers earns 5 a job and pays 1 an hour for each job
%! ## that it holds.
%! net = mrm_san (struct ("room", 10, "jobs", 0));
%! net = mrm_activity (net, "arrive", "rate", 3, "takes", "room",
%!                     "gives", "jobs");
%! net = mrm_activity (net, "serve", "rate", @(x) 2 * min (x.jobs, 2),
%!                     "takes", "jobs", "gives", "room");
%! m = mrm_explore (net, "reward", @(x) -x.jobs,
%!                  "impulse", struct ("serve", 5));
%! M = mrm_moments (m, 8, 2, "type", "central");
%! printf ("Profit in 8 hours: %.1f, standard deviation %.1f\n", M(1),
%!         sqrt (M(2)));
