## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{M} =} mrm_moments (@var{m}, @var{t}, @var{k})
## @deftypefnx {} {@var{M} =} mrm_moments (@dots{}, @var{option}, @var{value}, @
##   @dots{})
## @deftypefnx {} {[@var{M}, @var{info}] =} mrm_moments (@dots{})
## Moments of the reward Y(t) that the model @var{m} accumulates by time t.
##
## @var{M}(i,j) is moment j at time @var{t}(i), for the orders 1 to @var{k}, at
## most 64.  One pass serves all the times, in any order.
##
## @table @asis
## @item @qcode{"type"}
## @qcode{"raw"} (default): E[Y^j].  @qcode{"central"}: the mean, the variance,
## and the higher moments about the mean.  @qcode{"normalized"}: the moments of
## Y(t) / (t max|r|), with their limit at t = 0.
##
## @item @qcode{"tol"}
## The error allowed, 1e-10 by default.  It is relative to the moment; for
## rewards of both signs, to the moment with absolute rewards; for central
## moments, to the larger of the moment and sigma^j.  A miss gives the warning
## @code{mrm:accuracy}.
##
## @item @qcode{"initial"}
## A start state or distribution in place of the model's.  With @qcode{"all"},
## @var{M}(i,j,s) is for the start state s, and @qcode{"tol"} refers to the
## largest of these.
##
## @item @qcode{"method"}
## @qcode{"auto"} (default) or @qcode{"uniformization"}.
##
## @item @qcode{"threads"}, @qcode{"memory"}, @qcode{"width"}
## Upper limits on the threads (default: all processors), the bytes of memory
## (default: 80% of what is available) and the doubles in a vector register
## (1, 2, 4 or 8).
##
## @item @qcode{"progress"}
## True or false.  By default a line shows after two seconds, on a terminal.
## @end table
##
## @var{info}.error bounds the absolute error of each entry, with an allowance
## for rounding; @code{certified} is true when its truncation part is proven.
## The other fields give the @code{method}, its @code{steps}, the @code{states}
## that could matter, the uniformization @code{rate}, the vector @code{width},
## whether @code{extended} precision was needed, and the peak @code{memory}.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## M = mrm_moments (m, [1 10], 2, "type", "central")
##   @result{} 0.7722   0.0703
##      6.7778   1.3951
## @end group
## @end example
##
## Reference: Telek and Racz (1999), with a corrected error bound.
##
## @seealso{mrm_model, mrm_transient, mrm_plot}
## @end deftypefn

function [M, info] = mrm_moments (m, t, k, varargin)
  if (nargin < 3)
    error ("mrm:usage", "mrm_moments: call as mrm_moments (M, T, K, ...)");
  endif
  m = check_model ("mrm_moments", m);
  t = check_times ("mrm_moments", "T", t);
  k = check_order ("mrm_moments", "K", k);
  [options, given] = solver_options ("mrm_moments", m, varargin,
                                     {"auto", "uniformization"},
                                     "type", "raw", "width", 8);
  if (any (strcmp (given, "type")))
    types = {"raw", "central", "normalized", "normalised"};
    choice = choose_name ("mrm_moments", "\"type\"", options.type, types);
    options.type = types{min(choice, 3)};
  endif
  if (any (strcmp (given, "width")))
    options.width = check_number ("mrm_moments", "\"width\"", options.width,
                                  @(x) any (x == [1 2 4 8]), "1, 2, 4 or 8");
  endif

  [M, bound, info, met] = __mrm_moments__ (options, m, t, k);
  info.method = "uniformization";
  info.error = bound;
  info.certified = true;
  if (! met)
    if (! all (isfinite (M(:))))
      advice = "a moment overflows, so use a larger unit of reward";
    elseif (strcmp (options.type, "central") && size (M, 3) > 1)
      ## One shift of the rewards cannot centre means that lie far apart.
      advice = "ask for one start state at a time, or lower the order";
    else
      advice = "raise \"tol\" or lower the order";
    endif
    warn_accuracy (options, bound, advice);
  endif
endfunction

%!demo
%! ## Work done by 32 processors, 64 memories and 16 switches that fail.
%! m = mrm_example ("telek_racz_2");
%! t = [1 10 50]';
%! [M, info] = mrm_moments (m, t, 2, "type", "central");
%! printf ("t = %2d: mean %7.3f, deviation %7.3f\n",
%!         [t, M(:,1), sqrt(M(:,2))]');
%! printf ("%d steps; largest error %.1e\n", info.steps, max (info.error(:)));
