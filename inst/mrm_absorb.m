## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@var{a} =} mrm_absorb (@var{m}, @var{set})
## Stop the model @var{m}, and its reward, when it enters a set of states.
##
## @var{set} is given as indices, a logical mask, or the name of a label or a
## state.  In @var{a} these states absorb and earn nothing, so its total reward
## is what @var{m} earns until it first is in the set.  The jump into the set
## still pays its impulse.  States keep their numbers.
##
## @example
## @group
## m = mrm_model ([-1 1 0; 2 -3 1; 0 4 -4], [2 1 0.5]);
## mrm_moments (mrm_absorb (m, 3), Inf, 1)
##   @result{} 7
## @end group
## @end example
##
## @seealso{mrm_eliminate, mrm_moments, mrm_model, mrm_semimarkov}
## @end deftypefn

function m = mrm_absorb (m, set, varargin)
  if (nargin != 2)
    error ("mrm:usage", "mrm_absorb: call as mrm_absorb (M, SET)");
  endif
  m = check_model ("mrm_absorb", m);
  __mrm_check__ (struct ("caller", "mrm_absorb"), m);
  stops = false (size (m.reward));
  stops(model_state_set ("mrm_absorb", m, set, "SET")) = true;

  m.reward(stops) = 0;
  m.impulses = m.impulses(! stops(m.impulses(:,1)),:);
  others = diag (sparse (double (! stops)));
  if (strcmp (m.kind, "markov"))
    m.Q = others * m.Q;
  else
    m.P = others * m.P + diag (sparse (double (stops)));
    if (issparse (m.index))
      m.index = others * m.index;
    else
      m.index(stops) = 0;
    endif
  endif
endfunction

%!demo
%! ## Work done until the first, and the second, of two machines is down.
%! m = mrm_transitions ([1 2 0.2; 2 3 0.1; 2 1 1; 3 2 1], [2 1 0]);
%! printf ("until one is down: %g\n", mrm_moments (mrm_absorb (m, 2), Inf, 1));
%! printf ("until both are:    %g\n", mrm_moments (mrm_absorb (m, 3), Inf, 1));
