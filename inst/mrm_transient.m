## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{P} =} mrm_transient (@var{m}, @var{t})
## @deftypefnx {} {[@var{P}, @var{info}] =} mrm_transient (@var{m}, @var{t}, @
##   @var{option}, @var{value}, @dots{})
## State probabilities of the model @var{m} at the times @var{t}.
##
## @var{P}(i,j) is the probability of being in state j at time @var{t}(i).  The
## times are finite and not negative, in any order; one pass serves them all.
## A semi-Markov model needs phase-type laws, as for
## @code{mrm_expand}; each of its starts begins a new stay.
##
## @table @asis
## @item @qcode{"tol"}
## The absolute error allowed in each probability; 1e-10 by default.  If it is
## missed, the warning @qcode{"mrm:accuracy"} says so.
##
## @item @qcode{"initial"}
## A state or a distribution to start from, in place of the model's.  With
## @qcode{"all"}, @var{P}(i,j,s) is for a start in state s.
##
## @item @qcode{"method"}
## @qcode{"auto"} (default), @qcode{"uniformization"}, @qcode{"stationary"},
## @qcode{"doubling"} or @qcode{"laplace"}, as in @code{mrm_moments}.
##
## @item @qcode{"threads"}
## The most threads to use.  The result does not depend on it.
##
## @item @qcode{"progress"}
## Whether to show a progress line.  By default it shows on a terminal, after
## two seconds.
##
## @item @qcode{"memory"}
## The most bytes to use; by default, most of what is available.
## @end table
##
## @var{info} has these fields:
##
## @table @code
## @item error
## A bound on the error of each entry of @var{P}, rounding included.
##
## @item method
## @itemx certified
## The method that ran, and whether its bound is proven.
##
## @item steps
## @itemx states
## @itemx rate
## The steps taken from each start, the states that were within reach, and the
## uniformization rate.
##
## @item extended
## Whether the tolerance called for double-double arithmetic, which is slower.
##
## @item memory
## The peak use in bytes, beyond the model.
## @end table
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## mrm_transient (m, [0 0.5 10])
##   @result{} 1.0000        0
##      0.7410   0.2590
##      0.6667   0.3333
## @end group
## @end example
##
## @seealso{mrm_model, mrm_moments, mrm_plot}
## @end deftypefn

function [P, info] = mrm_transient (m, t, varargin)
  if (nargin < 2)
    error ("mrm:usage", "mrm_transient: call as mrm_transient (M, T, ...)");
  endif
  m = check_model ("mrm_transient", m);
  t = check_times ("mrm_transient", "T", t);
  options = options_solver ("mrm_transient", m, varargin,
                            method_names ("transient"));
  options.errors = nargout > 1;
  [P, info] = phases_sum (@transient_solve, options, m, t, []);
  if (any (info.error(:) > options.tol))
    warn_accuracy (options, info.error,
                   "raise \"tol\"");
  endif
endfunction

%!demo
%! ## Two machines that each fail once in 10 days, and one repairer.
%! m = mrm_transitions ([1 2 0.2; 2 3 0.1; 2 1 1; 3 2 1], [2 1 0]);
%! t = [0 1 2 5 20];
%! printf ("  day   both up    one up   none up\n");
%! printf ("%5g  %8.5f  %8.5f  %8.5f\n", [t', mrm_transient(m, t)]');
