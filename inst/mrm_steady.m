## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{p} =} mrm_steady (@var{m})
## @deftypefnx {} {[@var{p}, @var{info}] =} mrm_steady (@var{m}, @
##   @var{option}, @var{value}, @dots{})
## The long-run state probabilities of the model @var{m}, and its reward rate.
##
## @var{p}(j) is the mean share of time spent in state j in the long run, from
## the model's start.  For a Markov model that is the limit of
## @code{mrm_transient}.  The chain may be periodic, and may have transient
## states and several closed classes.  A semi-Markov model may have any laws.
##
## @table @asis
## @item @qcode{"tol"}
## The absolute error allowed in each probability; 1e-10 by default.  It also
## bounds the error of @code{@var{info}.rate}, relative to the rate with
## absolute rewards (with @qcode{"all"}, to the largest such rate).  If it is
## missed, the warning @qcode{"mrm:accuracy"} says so.
##
## @item @qcode{"initial"}
## A state or a distribution to start from, in place of the model's.  With
## @qcode{"all"}, @var{p}(1,j,s) is for a start in state s.
##
## @item @qcode{"method"}
## @qcode{"elimination"} never subtracts, so tiny probabilities keep their
## digits, however stiff the chain.  @qcode{"iteration"} is for chains whose
## factors would be too large.  @qcode{"auto"} (default) tries the one that
## looks cheaper, and the other if that fails.
##
## @item @qcode{"threads"}
## @itemx @qcode{"progress"}
## @itemx @qcode{"memory"}
## As in @code{mrm_transient}.  Both methods use one thread.
## @end table
##
## @var{info} has these fields:
##
## @table @code
## @item rate
## @itemx rate_error
## The mean reward per unit time in the long run, impulses included, and a bound
## on its error.
##
## @item error
## A bound on the error of each entry of @var{p}, rounding included.
##
## @item method
## @itemx certified
## @qcode{"iteration"} if any part of the result comes from it, and otherwise
## @qcode{"elimination"}; and true, since both prove their bounds.
##
## @item states
## @itemx classes
## How many states and closed classes the start leads to.
##
## @item steps
## @itemx memory
## The solves with the factors or products with the matrix, and the peak use in
## bytes, beyond the model.
## @end table
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [3 0]);
## [p, info] = mrm_steady (m);
## [p, info.rate]
##   @result{} 0.6667   0.3333   2.0000
## @end group
## @end example
##
## @seealso{mrm_transient, mrm_moments, mrm_model, mrm_semimarkov}
## @end deftypefn

function [p, info] = mrm_steady (m, varargin)
  if (nargin < 1)
    error ("mrm:usage", "mrm_steady: call as mrm_steady (M, ...)");
  endif
  m = check_model ("mrm_steady", m);
  options = options_solver ("mrm_steady", m, varargin,
                            {"auto", "elimination", "iteration"});
  [p, info, met] = __mrm_steady__ (options, m);
  if (! met)
    advice = sprintf ("info.rate is off by up to %.3g; raise \"tol\"%s",
                      max (info.rate_error),
                      merge (strcmp (info.method, "iteration"),
                             ", or try \"method\", \"elimination\"", ""));
    warn_accuracy (options, info.error, advice);
  endif
endfunction

%!demo
%! ## Two machines that each fail once in 10 days, and one repairer.
%! m = mrm_transitions ([1 2 0.2; 2 3 0.1; 2 1 1; 3 2 1], [2 1 0]);
%! [p, info] = mrm_steady (m);
%! printf ("both up %.5f, one up %.5f, none up %.5f\n", p);
%! printf ("%.5f machines work on average\n", info.rate);
