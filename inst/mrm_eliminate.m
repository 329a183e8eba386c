## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{e} =} mrm_eliminate (@var{m})
## @deftypefnx {} {[@var{e}, @var{kept}] =} mrm_eliminate (@var{m}, @
##   @var{option}, @var{value}, @dots{})
## Remove the transient states that earn nothing, and make reward the clock.
##
## @var{e} is a model of the same kind as @var{m}, whose state i is the state
## @var{kept}(i) of @var{m}.  Its time to absorption has the law of the total
## reward of @var{m}.  Its reward rate is 1 in the states that earned, so its
## own total reward has that law too.
##
## A closed class that earns nothing stays, with each of its states made
## absorbing.  A start in a removed state moves on to the states that it leads
## to; what reaches an absorbing one is the atom at 0.  In a semi-Markov model,
## the reward rates become factors in the field @code{stretch}, and a jump that
## joins paths with different laws gets their mixture.
##
## Reward rates must not be negative, and there must be no impulses.  No
## subtraction cancels, so small probabilities keep their digits.
##
## The options are @qcode{"threads"}, @qcode{"memory"} and @qcode{"progress"},
## as in @code{mrm_transient}.
##
## @example
## @group
## m = mrm_model ([-1 1 0; 3 -4 1; 0 0 0], [2 0 0]);
## [e, kept] = mrm_eliminate (m);
## [kept, full(e.Q)]
##   @result{} 1.0000  -0.1250   0.1250
##      3.0000        0        0
## @end group
## @end example
##
## Reference: Ciardo, Marie, Sericola and Trivedi (1988).
##
## @seealso{mrm_absorb, mrm_expand, mrm_semimarkov}
## @end deftypefn

function [e, kept] = mrm_eliminate (m, varargin)
  caller = "mrm_eliminate";
  if (nargin < 1)
    error ("mrm:usage", "%s: call as mrm_eliminate (M, ...)", caller);
  endif
  m = check_model (caller, m);
  options = options_resources (caller, m, varargin);
  __mrm_check__ (options, m);
  if (any (m.reward < 0))
    bad = find (m.reward < 0, 1);
    error ("mrm:unsupported",
           ["%s: state %d has the reward rate %g, but a clock cannot run ", ...
            "backward; mrm_moments takes such models"],
           caller, bad, m.reward(bad));
  elseif (any (m.impulses(:,4)))
    error ("mrm:unsupported",
           ["%s: a jump from state %d pays an impulse, but a clock cannot ", ...
            "jump; mrm_moments takes such models"],
           caller, m.impulses(find (m.impulses(:,4), 1),1));
  endif

  if (strcmp (m.kind, "markov"))
    [e, kept] = eliminate_markov (options, m);
  else
    [e, kept] = eliminate_semimarkov (options, m);
  endif
  e = model_select_states (caller, e, m, kept);
endfunction

## Send the rows of G, and the start, through the states that earn nothing.
function [R, initial, kept] = pass_through (options, m, W, G)
  sources = sparse (m.initial);
  if (! isempty (G))
    sources = [G; sources];
  endif
  [R, kept] = __mrm_eliminate__ (options, W, m.reward == 0, sources);
  initial = full (R(end,:));
  initial /= sum (initial);
  R = R(1:end-1,:);
endfunction

function [e, kept] = eliminate_markov (options, m)
  earning = find (m.reward)(:);
  options.own = true;
  [R, initial, kept] = pass_through (options, m, m.Q, []);
  earns = m.reward(kept) > 0;
  pace = sparse (find (earns), 1:numel (earning), 1 ./ m.reward(earning),
                 numel (kept), numel (earning));
  e = model_new (model_with_diagonal (pace * R));
  fits = isfinite (full (diag (e.Q)));
  [row, ~, rate] = find (R);
  lost = rate(:) >= realmin & rate(:) ./ m.reward(earning(row(:))) < realmin;
  fits(find (earns)(row(lost))) = false;
  check_range (m, kept, fits);
  e.reward = double (earns);
  e.initial = initial;
endfunction

function [e, kept] = eliminate_semimarkov (options, m)
  [G, state, law] = model_split_by_law (m);
  used = find (m.reward(state));
  [R, initial, kept] = pass_through (options, m, m.P, G(used,:));
  n = numel (kept);
  state = lookup (kept, state(used));
  law = law(used);

  e = m;
  e.initial = initial;
  e.reward = double (m.reward(kept) > 0);
  e.stretch = m.stretch(kept) .* merge (e.reward > 0, m.reward(kept), 1);
  check_range (m, kept, e.stretch > 0);
  absorbs = true (n, 1);
  absorbs(state) = false;
  e.P = sparse (state, 1:numel (state), 1, n, numel (state)) * R ...
        + diag (sparse (double (absorbs)));
  if (all (diff (state)))
    e.index = zeros (n, 1);
    e.index(state) = law;
  else
    [e.laws, e.index] = model_mix_laws (m.laws, R, state, law);
  endif

  ## A state left with only a self-loop absorbs, and so earns for ever.  That is
  ## right unless its stays take no time.
  looping = ! absorbs & full (sum (e.P != 0, 2) == (diag (e.P) != 0));
  if (any (looping))
    pairs = find (looping(state));
    [distinct, ~, which] = unique (law(pairs));
    lasts = cellfun (@(law) mrm_law (law, "moments", 1) > 0, m.laws(distinct));
    e.reward(looping) = 0;
    e.reward(state(pairs(lasts(which)))) = 1;
  endif
endfunction

function check_range (m, kept, fits)
  bad = kept(find (! fits, 1));
  if (! isempty (bad))
    error ("mrm:limit",
           ["mrm_eliminate: the reward rate %g of state %d is too extreme ", ...
            "to be a clock; use another unit of reward"], m.reward(bad), bad);
  endif
endfunction

%!demo
%! ## Idle servers do no work, so their states vanish.
%! m = mrm_example ("ciardo_mm2k", "capacity", 2);
%! [e, kept] = mrm_eliminate (m);
%! printf ("%d of %d states are kept.  Their start probabilities:\n",
%!         numel (kept), rows (m.Q));
%! for i = 1:numel (kept)
%!   printf ("  %d servers, %d jobs: %.3g\n", e.variables.servers(i),
%!           e.variables.jobs(i), e.initial(i));
%! endfor
