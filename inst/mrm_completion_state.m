## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{P} =} mrm_completion_state (@var{m}, @var{w})
## @deftypefnx {} {[@var{P}, @var{info}] =} mrm_completion_state (@var{m}, @
##   @var{w}, @var{option}, @var{value}, @dots{})
## The state of the model @var{m} at the moment it has earned @var{w}.
##
## @var{P}(i,j) is the probability that a job of size @var{w}(i) ends, and does
## so in state j.  The sizes are finite and not negative, in any order; one pass
## serves them all.  A job of size 0 ends where it starts.  @var{w} may also be
## a law from @code{mrm_law}, for one job of random size.
##
## Reward rates must not be negative, and the model must have no impulses.  A
## semi-Markov model needs phase-type laws, as for @code{mrm_expand}.
##
## The options are those of @code{mrm_transient}: @qcode{"tol"}, the absolute
## error allowed (1e-10), @qcode{"initial"}, @qcode{"method"},
## @qcode{"threads"}, @qcode{"progress"} and @qcode{"memory"}.  With
## @qcode{"initial"}, @qcode{"all"}, @var{P}(i,j,s) is for a start in state s.
##
## @var{info} has the fields that @code{mrm_transient} gives, with @code{rate}
## in steps per unit of work.  Among them, and beyond them:
##
## @table @code
## @item error
## A bound on the error of each entry of @var{P}, rounding included.
##
## @item finite
## The probability that the job ends, shaped as @code{sum (@var{P}, 2)}.  It is
## exactly 1 unless the model can stop earning for good.
## @end table
##
## @example
## @group
## m = mrm_model ([-1 1 0; 0 -1 1; 2 0 -2], [2 1 0]);
## mrm_completion_state (m, [1 10])
##   @result{} 0.7410   0.2590        0
##      0.6667   0.3333        0
## @end group
## @end example
##
## @seealso{mrm_completion_moments, mrm_transient, mrm_law}
## @end deftypefn

function [P, info] = mrm_completion_state (m, w, varargin)
  caller = "mrm_completion_state";
  if (nargin < 2)
    error ("mrm:usage", "%s: call as %s (M, W, ...)", caller, caller);
  endif
  m = check_model (caller, m);
  if (! isstruct (w))
    w = check_times (caller, "W", w);
  endif
  options = options_solver (caller, m, varargin,
                            method_names ("completion_state"));
  options.errors = nargout > 1;
  solve = @(varargin) method_choose ("completion_state", varargin{:});
  [P, info] = phases_sum (solve, options, m, w);
  if (any (info.error(:) > options.tol))
    warn_accuracy (options, info.error,
                   "raise \"tol\"");
  endif
endfunction

%!demo
%! ## Two machines and one repairer.  When both are down, one repair in ten
%! ## fails for good.
%! m = mrm_transitions ([1 2 0.2; 2 3 0.1; 2 1 1; 3 2 0.9; 3 4 0.1], [2 1 0 0]);
%! w = [1 10 100 1000];
%! [P, info] = mrm_completion_state (m, w);
%! printf (" work   both up    one up     never\n");
%! printf ("%5g  %8.5f  %8.5f  %8.5f\n", [w', P(:,1:2), 1 - info.finite]');
