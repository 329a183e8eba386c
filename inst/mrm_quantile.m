## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{y} =} mrm_quantile (@var{m}, @var{t}, @var{p})
## @deftypefnx {} {@var{y} =} mrm_quantile (@dots{}, @var{option}, @
##   @var{value}, @dots{})
## @deftypefnx {} {[@var{y}, @var{info}] =} mrm_quantile (@dots{})
## Quantiles of the reward Y(t) that the model @var{m} accumulates by time t.
##
## @var{y}(i,j) is the least level with P(Y <= y) >= @var{p}(j) at time
## @var{t}(i).  An atom that brings the probability to within rounding of
## @var{p}(j) counts as reaching it.
##
## At a finite time, p = 0 and p = 1 give the ends of the range of Y(t), which
## impulses can make infinite.
##
## t = Inf gives the total until absorption, as in @code{mrm_cdf}.  Its quantile
## is 0 at p = 0, the largest possible finite total at p = @var{info}.finite,
## and Inf beyond.
##
## The options @qcode{"given"}, @qcode{"initial"}, @qcode{"method"},
## @qcode{"threads"}, @qcode{"memory"} and @qcode{"progress"} are those of
## @code{mrm_cdf}.  @qcode{"tol"} is the error allowed in the probability, 1e-10
## by default.  The warning @code{mrm:accuracy} says that it is missed, or that
## it leaves @var{y} with a relative error above its square root, as it can far
## in a tail.
##
## @var{info}.error is the absolute error in @var{y}.  The other fields are
## @code{method}, @code{certified}, @code{steps} and @code{finite}.
##
## @example
## @group
## m = mrm_model ([-1 1 0; 3 -4 1; 0 0 0], [2 0 0]);
## mrm_quantile (m, Inf, [0.5 0.99])
##   @result{} 5.5452   36.8414
## @end group
## @end example
##
## @seealso{mrm_cdf, mrm_cvar, mrm_moments}
## @end deftypefn

function [y, info] = mrm_quantile (m, t, p, varargin)
  caller = "mrm_quantile";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as mrm_quantile (M, T, P, ...)", caller);
  endif
  m = check_model (caller, m);
  t = check_times (caller, "T", t);
  p = check_probabilities (caller, p);
  options = options_distribution (caller, m, varargin);

  [y, info, advice] = solve_finite_and_total (@quantile_finite, @quantile_total,
                                              options, m, t, p);
  if (! isempty (advice))
    warn_accuracy (options, info.error, advice);
  endif
endfunction

%!demo
%! ## Useful work of the IBM 3081 before it must be taken off line.
%! p = [0.01 0.5 0.99];
%! [y, info] = mrm_quantile (mrm_example ("ciardo_ibm3081"), Inf, p);
%! printf ("p = %4.2f: %12.2f +- %.0e\n", [p; y; info.error]);
