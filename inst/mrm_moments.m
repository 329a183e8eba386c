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
## t = Inf gives the total until absorption, that is, until the model reaches
## states in which it can earn no more.  Where the total may be infinite, so are
## its moments; odd ones are -Inf if it falls without bound, and NaN if it can
## go either way.  A semi-Markov model needs t = Inf or phase-type laws.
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
## @item @qcode{"given"}
## @qcode{"finite"} conditions on a finite total, whose probability is
## @var{info}.finite.
##
## @item @qcode{"method"}
## @qcode{"auto"} (default) picks by cost, and falls back by itself.
## @qcode{"uniformization"} takes about qt steps, at most 1e9, for the largest
## exit rate q.  @qcode{"stationary"} does the same until the chain has provably
## mixed, and extrapolates.  For chains that mix slowly, @qcode{"doubling"}
## squares a dense matrix, @qcode{"laplace"} inverts a transform, and
## @qcode{"krylov"} projects the chain on a small basis, for the mean only.
## @qcode{"elimination"} serves t = Inf.
##
## @qcode{"castella"} is the rule of Castella, Dujardin and Sericola, which can
## stop too early.  Its @qcode{"tol"} is absolute, on the normalised moments,
## and it reports @var{info}.N and @var{info}.K.  The option @qcode{"limit"}
## gives it the limit of the normalised mean, in place of @code{mrm_steady}.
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
## The other fields give the @code{method} that ran, its @code{steps} and the
## @code{states} that could matter; and, for uniformization, the @code{rate},
## the vector @code{width}, whether @code{extended} precision was needed, and
## the peak @code{memory}.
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
## References: Telek and Racz (1999), with a corrected error bound; Ciardo,
## Marie, Sericola and Trivedi (1988); Castella, Dujardin and Sericola (2007).
##
## @seealso{mrm_model, mrm_transient, mrm_steady, mrm_cdf, mrm_plot}
## @end deftypefn

function [M, info] = mrm_moments (m, t, k, varargin)
  if (nargin < 3)
    error ("mrm:usage", "mrm_moments: call as mrm_moments (M, T, K, ...)");
  endif
  m = check_model ("mrm_moments", m);
  t = check_times ("mrm_moments", "T", t);
  k = check_order ("mrm_moments", "K", k);
  options = options_moments ("mrm_moments", m, varargin,
                             [method_names("moments"), {"elimination"}],
                             {"raw", "central", "normalized"}, "limit", []);
  if (! isempty (options.limit))
    options.limit = check_number ("mrm_moments", "\"limit\"", options.limit,
                                  @(x) abs (x) <= 1, "between -1 and 1");
    if (! strcmp (options.method, "castella"))
      error ("mrm:usage", "mrm_moments: \"limit\" is for \"castella\"");
    endif
  endif

  endless = (t == Inf);
  if (! any (endless))
    [M, info, met] = moments_finite (options, m, t, k);
  else
    [M, info, met] = moments_total (options, m, nnz (endless), k);
    if (! all (endless))
      [early, first, early_met] = moments_finite (options, m, t(! endless), k);
      [M, info] = solve_join_results (endless, early, first, M, info);
      met &= early_met;
    endif
  endif
  if (! met)
    warn_moments (options, M, info.error);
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
