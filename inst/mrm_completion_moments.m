## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{C} =} mrm_completion_moments (@var{m}, @var{w}, @var{k})
## @deftypefnx {} {@var{C} =} mrm_completion_moments (@dots{}, @var{option}, @
##   @var{value}, @dots{})
## @deftypefnx {} {[@var{C}, @var{info}] =} mrm_completion_moments (@dots{})
## Moments of the time that the model @var{m} takes to earn the reward w.
##
## @var{C}(i,j) is moment j for the amount @var{w}(i), for the orders 1 to
## @var{k}, at most 64.  One pass serves all the amounts, in any order.  If
## @var{w} is a law from @code{mrm_law}, the amount is drawn from it, and
## @var{C} has one row.  An amount of 0 takes no time.
##
## Work that is done is kept while the model is in states that earn nothing.
## If it can stay in those for ever, the moments are Inf, and
## @var{info}.finite is the probability that the job finishes.
##
## Reward rates may not be negative, and there may be no impulses.  A
## semi-Markov model needs phase-type laws.
##
## @table @asis
## @item @qcode{"type"}
## @qcode{"raw"} (default), or @qcode{"central"}: the mean, the variance, and
## the higher moments about the mean.
##
## @item @qcode{"given"}
## @qcode{"finite"} gives the moments of the jobs that finish.
##
## @item @qcode{"tol"}
## The error allowed, 1e-10 by default.  It is relative to the moment, and for
## central moments to the larger of the moment and sigma^j.  A miss gives the
## warning @code{mrm:accuracy}.
##
## @item @qcode{"initial"}
## A start state or distribution in place of the model's.  With @qcode{"all"},
## @var{C}(i,j,s) is for the start state s.
##
## @item @qcode{"method"}, @qcode{"threads"}, @qcode{"memory"}, @
##   @qcode{"width"}, @qcode{"progress"}
## As for @code{mrm_moments} at finite times.
## @end table
##
## @var{info}.error bounds the absolute error of each entry, with an allowance
## for rounding.  The other fields are those of @code{mrm_moments}; the
## @code{rate} counts steps per unit of work.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## C = mrm_completion_moments (m, 8, 2, "type", "central")
##   @result{} 12   4
## C = mrm_completion_moments (m, mrm_law ("exp", 1/8), 2, "type", "central")
##   @result{} 12   148
## @end group
## @end example
##
## References: Telek, Pfening and Fodor (1998); Telek and Racz (1999).
##
## @seealso{mrm_completion_state, mrm_moments, mrm_law, mrm_plot}
## @end deftypefn

function [C, info] = mrm_completion_moments (m, w, k, varargin)
  caller = "mrm_completion_moments";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as %s (M, W, K, ...)", caller, caller);
  endif
  m = check_model (caller, m);
  if (! isstruct (w))
    w = check_times (caller, "W", w);
  endif
  k = check_order (caller, "K", k);
  options = options_moments (caller, m, varargin,
                             method_names ("completion_moments"),
                             {"raw", "central"});
  solve = @(varargin) method_choose ("completion_moments", varargin{:});
  if (strcmp (m.kind, "markov"))
    [C, info, met] = solve (options, m, w, k);
  else
    [C, info, met] = moments_expanded (solve, options, m, w, k);
  endif
  if (! (isempty (options.given) || isempty (C)) && all (info.finite(:) == 0))
    error ("mrm:argument", ["%s: the chance that the job finishes is 0, ", ...
                            "or too small for a double, so nothing is ", ...
                            "\"given\" \"finite\""], caller);
  endif
  if (! met)
    warn_moments (options, C, info.error);
  endif
endfunction

%!demo
%! ## A job of 100 hours on a machine that fails once in 50 hours.  A repair
%! ## takes 5 hours, and one in twenty fails for good.
%! m = mrm_transitions ([1 2 0.02; 2 1 0.19; 2 3 0.01], [1 0 0]);
%! [C, info] = mrm_completion_moments (m, 100, 2, "type", "central",
%!                                     "given", "finite");
%! printf ("%.1f%% finish, after %.1f hours, with a deviation of %.1f\n",
%!         100 * info.finite, C(1), sqrt (C(2)));
