## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{E} =} mrm_excess (@var{m}, @var{t}, @var{y})
## @deftypefnx {} {@var{E} =} mrm_excess (@dots{}, @var{option}, @var{value}, @
##   @dots{})
## @deftypefnx {} {[@var{E}, @var{info}] =} mrm_excess (@dots{})
## Mean amount by which the reward Y(t) of the model @var{m} exceeds a level.
##
## @var{E}(i,j) is the mean of max (Y - @var{y}(j), 0) at time @var{t}(i): the
## expected overrun of a budget, or a stop-loss premium.  The levels @var{y}
## come in any order, and may be negative or infinite.
##
## The models are those of @code{mrm_cdf}, and t = Inf gives the total until
## absorption.  That total is finite with the probability @var{info}.finite.
## If it can be infinite, so is the upper excess at every level but Inf.
##
## @table @asis
## @item @qcode{"tail"}
## @qcode{"upper"} (default), or @qcode{"lower"} for the mean of max (y - Y, 0),
## the expected shortfall from a target.
##
## @item @qcode{"final"}
## A set of states, as in @code{mrm_cdf}.  Paths that end outside it count as 0.
##
## @item @qcode{"given"}
## @qcode{"finite"} conditions on a finite total.  @var{E} is NaN if there is
## none.
##
## @item @qcode{"tol"}
## The error allowed, 1e-10 by default, relative to the largest of |y|, the
## result and the scale of the reward.  At a finite time, the scale is t times
## the sum of the largest absolute reward rate and the largest rate of absolute
## impulses of a state.  At t = Inf, it is the mean of a finite total.  A miss
## gives the warning @code{mrm:accuracy}.
##
## @item @qcode{"method"}, @qcode{"initial"}, @qcode{"threads"}, @
##   @qcode{"memory"}, @qcode{"progress"}
## As in @code{mrm_cdf}.
## @end table
##
## @var{info}.error is the absolute error of each entry: a bound if
## @code{certified}, and otherwise an estimate.  @code{steps} counts the nodes
## or steps of the @code{method}.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## mrm_excess (m, 1, [0.25 0.5 0.75], "tail", "lower")
##   @result{} 6.2308e-03   3.4682e-02   1.0274e-01
## m = mrm_model ([-1 1 0; 3 -4 1; 0 0 0], [2 0 0]);
## mrm_excess (m, Inf, [0 8 40])
##   @result{} 8.000000   2.943036   0.053904
## @end group
## @end example
##
## @seealso{mrm_cvar, mrm_cdf, mrm_moments}
## @end deftypefn

function [E, info] = mrm_excess (m, t, y, varargin)
  caller = "mrm_excess";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as mrm_excess (M, T, Y, ...)", caller);
  endif
  m = check_model (caller, m);
  t = check_times (caller, "T", t);
  y = check_vector (caller, "Y", y);
  bad = find (isfinite (y) & abs (y) > 1e290, 1);
  if (! isempty (bad))
    error ("mrm:limit", ["%s: Y(%d) is %g, beyond 1e+290; use a larger ", ...
                         "unit, or an infinite level"], caller, bad, y(bad));
  endif
  options = options_distribution (caller, m, varargin, "tail", "upper", "final",
                                  []);

  [E, info, advice] = solve_finite_and_total (@excess_finite, @excess_total,
                                              options, m, t, y);
  if (! isempty (advice))
    warn_accuracy (options, info.error, advice);
  endif
endfunction

%!demo
%! ## Hours of downtime in a month beyond those that a contract allows.
%! m = mrm_model ([-0.01 0.01; 0.5 -0.5], [0 1]);
%! y = [0 10 20 40 80];
%! [E, info] = mrm_excess (m, 720, y);
%! printf ("beyond %2d hours: %.8f +- %.0e\n", [y; E; info.error]);
