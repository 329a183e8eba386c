## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{C} =} mrm_cvar (@var{m}, @var{t}, @var{p})
## @deftypefnx {} {@var{C} =} mrm_cvar (@dots{}, @var{option}, @var{value}, @
##   @dots{})
## @deftypefnx {} {[@var{C}, @var{info}] =} mrm_cvar (@dots{})
## Conditional value at risk of the reward Y(t) of the model @var{m}.
##
## @var{C}(i,j) is the mean of the quantiles above @var{p}(j) at time
## @var{t}(i), so p = 0.95 gives the mean of the highest 5% of outcomes.  An
## atom at the quantile counts with the part of its mass that lies in the tail.
## p = 0 gives the mean, and p = 1 what @code{mrm_quantile} gives there.
##
## The models are those of @code{mrm_cdf}, and t = Inf gives the total until
## absorption.  A tail that holds infinite totals has an infinite mean.
##
## @table @asis
## @item @qcode{"tail"}
## @qcode{"upper"} (default), or @qcode{"lower"} for the mean of the quantiles
## below p.  Then p = 1 gives the mean, and p = 0 what @code{mrm_quantile} gives
## there, which at t = Inf is always 0.
##
## @item @qcode{"tol"}
## The error allowed, 1e-10 by default, relative to the largest of the quantile,
## the result and the scale of the reward, which @code{mrm_excess} defines.  A
## miss gives the warning @code{mrm:accuracy}.
##
## @item @qcode{"given"}, @qcode{"method"}, @qcode{"initial"}, @
##   @qcode{"threads"}, @qcode{"memory"}, @qcode{"progress"}
## As in @code{mrm_cdf}.
## @end table
##
## @var{info}.error is the absolute error of each entry: a bound if
## @code{certified}, and otherwise an estimate.  The other fields are
## @code{method}, @code{steps} and, at t = Inf, @code{finite}.
##
## @example
## @group
## m = mrm_model ([-1 1 0; 3 -4 1; 0 0 0], [2 0 0]);
## mrm_cvar (m, Inf, [0 0.5 0.99])
##   @result{} 8.0000   13.5452   44.8414
## @end group
## @end example
##
## @seealso{mrm_excess, mrm_quantile, mrm_cdf}
## @end deftypefn

function [C, info] = mrm_cvar (m, t, p, varargin)
  caller = "mrm_cvar";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as mrm_cvar (M, T, P, ...)", caller);
  endif
  m = check_model (caller, m);
  t = check_times (caller, "T", t);
  p = check_probabilities (caller, p);
  options = options_distribution (caller, m, varargin, "tail", "upper");

  [C, info, advice] = solve_finite_and_total (@cvar_finite, @cvar_total,
                                              options, m, t, p);
  if (! isempty (advice))
    warn_accuracy (options, info.error, advice);
  endif
endfunction

%!demo
%! ## Hours of downtime in the worst months, beside the quantiles.
%! m = mrm_model ([-0.01 0.01; 0.5 -0.5], [0 1]);
%! p = [0.9 0.99 0.999];
%! printf ("p = %5.3f: quantile %7.4f, mean beyond it %7.4f\n",
%!         [p; mrm_quantile(m, 720, p); mrm_cvar(m, 720, p)]);
