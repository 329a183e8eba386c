## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{m} =} mrm_model (@var{Q}, @var{r})
## @deftypefnx {} {@var{m} =} mrm_model (@var{Q}, @var{r}, @var{option}, @
##   @var{value}, @dots{})
## @deftypefnx {} {@var{m2} =} mrm_model (@var{m}, @var{option}, @var{value}, @
##   @dots{})
## Make a Markov reward model, or a changed copy of a model.
##
## @var{Q}(i,j) is the rate from state i to state j.  @var{Q} is full or sparse,
## and is either a generator, whose rows sum to zero within 1e-8 of their rates,
## or has a zero diagonal.  State i earns reward at the rate @var{r}(i), of any
## sign; a single number serves for all states.
##
## @table @asis
## @item @qcode{"initial"}
## The start: a state, by number or name, or a distribution.  The default is
## state 1.
##
## @item @qcode{"impulse"}
## A matrix whose entry (i,j) is paid on each jump from i to j, or one number
## for all jumps.  Entries without a jump, such as the diagonal, have no effect.
## In a copy it replaces all impulses.  For paying self-loops and parallel
## transitions, use @code{mrm_transitions}.
##
## @item @qcode{"reward"}
## New reward rates, in a copy.
##
## @item @qcode{"labels"}, @qcode{"variables"}
## Structs with one entry for each state in each field: logical for named sets
## of states, numeric for state variables.
##
## @item @qcode{"names"}
## A cell of state names.
## @end table
##
## The model is a plain struct that you may save, read and edit.  Its fields are
## @code{kind}, @code{Q}, @code{reward}, @code{impulses} (rows of from, to, rate
## and impulse), @code{initial}, @code{labels}, @code{variables} and
## @code{names}.  Every solver checks them again.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## costly = mrm_model (m, "impulse", [0 0; -0.25 0]);
## mrm_moments (costly, 10, 1)
##   @result{} 5.1667
## @end group
## @end example
##
## @seealso{mrm_transitions, mrm_example, mrm_moments}
## @end deftypefn

function m = mrm_model (Q, varargin)
  if (nargin > 0 && isstruct (Q))
    m = model_set_options ("mrm_model", check_model ("mrm_model", Q), varargin,
                           {"reward", "impulse"});
    return;
  elseif (nargin < 2)
    error ("mrm:usage", ["mrm_model: call as mrm_model (Q, R, ...) or ", ...
                         "mrm_model (M, OPTION, VALUE, ...)"]);
  endif
  rounded = isa (Q, "single");
  Q = check_square ("mrm_model", "Q", Q);
  ## Rows in single precision balance only to single precision.
  if (! any (diag (Q) != 0)
      || (rounded && all (abs (sum (Q, 2)) <= -1e-5 * diag (Q))))
    Q = model_with_diagonal (Q);
  endif
  m = model_new (Q);
  m.reward = check_reward ("mrm_model", "R", varargin{1}, rows (Q));
  m = model_set_options ("mrm_model", m, varargin(2:end), {"impulse"});
endfunction

%!demo
%! ## A machine that fails once a day and takes 12 hours to repair.
%! m = mrm_model ([-1 1; 2 -2], [1 0], "names", {"up", "down"});
%! printf ("Days of work in 10 days: %.4f\n", mrm_moments (m, 10, 1));
%! m = mrm_model (m, "initial", "down");
%! printf ("If it starts broken:     %.4f\n", mrm_moments (m, 10, 1));
