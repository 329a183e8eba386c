## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{Y} =} mrm_simulate (@var{m}, @var{t}, @var{runs})
## @deftypefnx {} {@var{Y} =} mrm_simulate (@dots{}, @var{option}, @
##   @var{value}, @dots{})
## @deftypefnx {} {[@var{Y}, @var{info}] =} mrm_simulate (@dots{})
## Random samples of the reward Y(t) that the model @var{m} accumulates.
##
## Row i of @var{Y} follows one path, and @var{Y}(i,j) is its reward at the time
## @var{t}(j).  The model may be Markov, or semi-Markov with any laws.
##
## t = Inf gives the total until absorption.  A path that earns for ever gives
## Inf or -Inf, by its drift.  Without a drift it has no limit, and gives NaN
## with the warning @code{mrm:accuracy}.
##
## @table @asis
## @item @qcode{"seed"}
## A whole number from 0 to 2^53.  It fixes the path of each row, whatever the
## threads, the times and the number of runs.  By default it is drawn from
## @code{rand}.
##
## @item @qcode{"initial"}
## A start state or distribution in place of the model's.  With @qcode{"all"},
## @var{Y}(:,:,s) is what the start state s gives with the same seed.
##
## @item @qcode{"tol"}
## Does not change the samples.  If it is given, the warning @code{mrm:accuracy}
## says when @var{info}.standard_error is more than this fraction of
## @code{mean (abs (@var{Y}))}.
##
## @item @qcode{"threads"}, @qcode{"memory"}, @qcode{"progress"}
## As in @code{mrm_moments}.
## @end table
##
## @var{info}.standard_error is that of @code{mean (@var{Y})}, and has its
## shape.  The samples have no truncation error, so @var{info}.error, shaped as
## @var{Y}, only estimates the rounding along each path, and
## @code{certified} is false.  The other fields give the @code{seed}, the
## @code{method}, the jumps of all runs as @code{steps}, and the peak
## @code{memory}.  A run of more than 1e9 jumps is an error, @code{mrm:limit}.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## Y = mrm_simulate (m, [1 10], 1e5, "seed", 1);
## round (100 * mean (Y)) / 100
##   @result{} 0.7700   6.7800
## @end group
## @end example
##
## @seealso{mrm_moments, mrm_cdf, mrm_bounds}
## @end deftypefn

function [Y, info] = mrm_simulate (m, t, runs, varargin)
  caller = "mrm_simulate";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as mrm_simulate (M, T, RUNS, ...)", caller);
  endif
  m = check_model (caller, m);
  t = check_times (caller, "T", t);
  runs = check_number (caller, "RUNS", runs,
                       @(x) x >= 1 && x <= flintmax () && x == fix (x),
                       "a positive whole number");
  [options, given] = options_solver (caller, m, varargin, {"auto", "paths"},
                                     "seed", []);
  if (any (strcmp (given, "seed")))
    seed = check_number (caller, "\"seed\"", options.seed,
                         @(x) x >= 0 && x <= flintmax () && x == fix (x),
                         "a whole number from 0 to 2^53");
  else
    seed = floor (rand () * flintmax ());
  endif

  [times, ~, column] = unique (t);
  starts = merge (strcmp (options.initial, "all"), numel (m.reward), 1);
  options.reserve = 16 * runs * (numel (t) - numel (times)) * starts;
  if (nargout > 1)
    options.reserve += 16 * runs * numel (t) * starts;
  endif
  [Y, info] = __mrm_simulate__ (options, m, times, runs, seed);
  if (! isequal (times(:), t))
    Y = Y(:,column,:);
  endif
  if (any (isnan (Y(:))))
    warning ("mrm:accuracy", ["%s: %d samples are NaN: their reward ", ...
                              "swings for ever without a drift, or overflows"],
             caller, nnz (isnan (Y)));
  endif
  checked = any (strcmp (given, "tol"));
  if (nargout > 1 || checked)
    spread = sqrt (sumsq (Y - sum (Y, 1) / runs, 1) / (runs * (runs - 1)));
    spread(isnan (spread)) = Inf;
    info.standard_error = spread;
  endif
  if (checked && ! all ((spread / options.tol - sum (abs (Y), 1) / runs
                         <= 0)(:)))
    warning ("mrm:accuracy", ["%s: the tolerance %g is not met; ", ...
                              "info.standard_error is up to %.3g; take ", ...
                              "more runs"], caller, options.tol,
             max (spread(:)));
  endif
  if (nargout > 1)
    info.error = rounding (m, t, Y, info.steps / (runs * starts));
  endif
endfunction

## One rounding for each of the JUMPS of an average path.  Rewards may cancel,
## so the size of a partial sum is taken from the model as well as from Y.
function err = rounding (m, t, Y, jumps)
  t(t == Inf) = 0;
  partial = max (abs (m.reward)) * t' + max ([0; abs(m.impulses(:,4))]);
  err = eps * (4 + jumps) * max (abs (Y), partial);
  err(isinf (Y)) = 0;
  err(isnan (Y)) = Inf;
endfunction

%!demo
%! ## Time up in 1000 hours, with Weibull lifetimes and lognormal repairs.
%! laws = {mrm_law("weibull", 2, 100), mrm_law("lognormal", 1, 1)};
%! m = mrm_semimarkov ([0 1; 1 0], laws, [1 0]);
%! [Y, info] = mrm_simulate (m, 1000, 1e5, "seed", 1);
%! printf ("mean %.2f +- %.2f; P(Y <= 900) is about %.3f\n",
%!         mean (Y), info.standard_error, mean (Y <= 900));
