## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{net} =} mrm_activity (@var{net}, @var{name}, @
##   "rate", @var{rate}, @dots{})
## @deftypefnx {} {@var{net} =} mrm_activity (@var{net}, @var{name}, @
##   "weight", @var{weight}, @dots{})
## Add a timed or an instantaneous activity to a net from @code{mrm_san}.
##
## @table @asis
## @item @qcode{"rate"}
## The rate of a timed activity: a number or a function.  It does not grow with
## the tokens unless the function says so.
##
## @item @qcode{"weight"}, @qcode{"priority"}
## A weight, a number or a function, makes the activity instantaneous.  Of the
## enabled instantaneous activities of the highest priority (default 0), one
## fires at once, with a chance in proportion to its weight.
##
## @item @qcode{"takes"}
## The tokens that it needs and removes: a place's name, a cell of names (which
## may repeat) or a struct of counts.
##
## @item @qcode{"when"}
## An input gate: a predicate that must hold too.  A rate or a weight of zero
## also disables the activity.
##
## @item @qcode{"gives"}
## The tokens that it adds, in the same forms as @qcode{"takes"}; or an output
## gate: a function from the marking, less what was taken, to the new marking.
## Places that its result lacks stay as they are.
##
## @item @qcode{"cases"}
## A cell with a row @code{@{probability, gives@}} for each outcome.  A
## probability is a number or a function.  What a case gives comes after
## @qcode{"gives"}, and may be @code{[]}.
## @end table
##
## A function gets many markings at once, as a struct with a column for each
## place, and returns an entry for each.  So write @code{.*}, @code{&},
## @code{min (a, b)} and @code{merge}, not @code{*}, @code{&&},
## @code{min ([a, b])} and @code{if}.  Rates, weights and probabilities see the
## marking before firing, and only where the activity is enabled.
##
## @example
## @group
## net = mrm_san (struct ("A", 2, "B", 0));
## net = mrm_activity (net, "T1", "rate", 0.004, "takes", "B", "gives", "A");
## net = mrm_activity (net, "T2", "rate", 0.02, "takes", "A", ...
##                     "cases", @{0.4, "A"; 0.6, "B"@});
## m = mrm_explore (net, "reward", @@(x) x.B, "impulse", struct ("T2", 1));
## mrm_moments (m, 100, 1)
##   @result{} 52.035
## @end group
## @end example
##
## @seealso{mrm_san, mrm_explore}
## @end deftypefn

function net = mrm_activity (net, name, varargin)
  if (nargin < 2)
    error ("mrm:usage", ["mrm_activity: call as mrm_activity (NET, NAME, ", ...
                         "OPTION, VALUE, ...)"]);
  endif
  check_net ("mrm_activity", net);
  activity = net_new_activity (name);
  options = options_parse ("mrm_activity", varargin,
                           rmfield (activity, "name"));
  for [value, option] = options
    activity.(option) = value;
  endfor
  check_activity ("mrm_activity", fieldnames (net.places), activity);
  if (any (strcmp (name, {net.activities.name})))
    error ("mrm:model", "mrm_activity: the net already has an activity \"%s\"",
           name);
  endif
  net.activities(end+1) = activity;
endfunction

%!demo
%! ## Nine faults in ten are covered.  The others bring everything down.
%! net = mrm_san (struct ("up", 4, "down", 0));
%! crash = @(x) struct ("up", 0, "down", 0);
%! net = mrm_activity (net, "fail", "rate", @(x) 0.01 * x.up, "takes", "up",
%!                     "cases", {0.9, "down"; 0.1, crash});
%! net = mrm_activity (net, "mend", "rate", 1, "takes", "down", "gives", "up");
%! m = mrm_explore (net, "reward", @(x) x.up > 0);
%! printf ("Mean time up before the crash: %.1f\n", mrm_moments (m, Inf, 1));
