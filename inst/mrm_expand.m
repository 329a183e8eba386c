## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{e} =} mrm_expand (@var{m})
## @deftypefnx {} {[@var{e}, @var{state}] =} mrm_expand (@var{m}, @
##   @var{option}, @var{value}, @dots{})
## The Markov model of a semi-Markov model whose laws are all phase-type.
##
## State i of @var{e} is a phase of the state @var{state}(i) of @var{m}, and has
## its reward rate, labels, variables and name.  Both models earn by the same
## law at all times.  A Markov model is returned as it is.
##
## The laws @qcode{"exp"}, @qcode{"erlang"}, @qcode{"hypoexp"},
## @qcode{"hyperexp"} and @qcode{"ph"} have phases, and so have their mixtures
## and sums.  A law that has none gives the error @code{mrm:unsupported}.  A
## state gets the phases of each law that its jumps use.  A stay that takes no
## time is skipped.
##
## The options are @qcode{"threads"}, @qcode{"memory"} and @qcode{"progress"},
## as in @code{mrm_transient}.
##
## @example
## @group
## m = mrm_semimarkov ([0 1; 0 0], mrm_law ("erlang", 2, 3), [1 0]);
## [e, state] = mrm_expand (m);
## [state, full(e.Q)]
##   @result{} 1  -3   3   0
##      1   0  -3   3
##      2   0   0   0
## @end group
## @end example
##
## @seealso{mrm_semimarkov, mrm_law, mrm_eliminate}
## @end deftypefn

function [e, state] = mrm_expand (m, varargin)
  if (nargin < 1)
    error ("mrm:usage", "mrm_expand: call as mrm_expand (M, ...)");
  endif
  m = check_model ("mrm_expand", m);
  options = options_resources ("mrm_expand", m, varargin);
  if (strcmp (m.kind, "markov"))
    __mrm_check__ (options, m);
    e = m;
    state = (1:numel (m.reward))';
  else
    [e, state] = phases_expand (options, m);
  endif
endfunction

%!demo
%! ## The phases of each state of the IBM 3081.
%! m = mrm_example ("ciardo_ibm3081");
%! [e, state] = mrm_expand (m);
%! printf ("state  %s\nphases %s\n", sprintf ("%2s", m.names{:}),
%!         sprintf ("%2d", accumarray (state, 1)));
