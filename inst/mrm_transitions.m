## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{m} =} mrm_transitions (@var{T}, @var{r})
## @deftypefnx {} {@var{m} =} mrm_transitions (@var{T}, @var{r}, @var{option}, @
##   @var{value}, @dots{})
## Make a Markov reward model from a list of transitions.
##
## Each row of @var{T} is @code{[from to rate]} or
## @code{[from to rate impulse]}, where the impulse is paid each time that the
## transition fires.  Rows between the same states add their rates and keep
## their own impulses.  A self-loop matters only if it pays.
##
## @var{r} has the reward rate of each state, and so fixes their number.  A
## single number serves for all the states that @var{T} mentions.
##
## The options @qcode{"initial"}, @qcode{"labels"}, @qcode{"variables"} and
## @qcode{"names"} are those of @code{mrm_model}.
##
## @example
## @group
## ## Jobs end at rate 3 and pay 1 each, while the server is up.
## m = mrm_transitions ([1 1 3 1; 1 2 0.1 0; 2 1 1 0], [0 0]);
## mrm_moments (m, 10, 2, "type", "central")
##   @result{} 27.521   38.647
## @end group
## @end example
##
## @seealso{mrm_model, mrm_moments}
## @end deftypefn

function m = mrm_transitions (T, r, varargin)
  if (nargin < 2)
    error ("mrm:usage", "mrm_transitions: call as mrm_transitions (T, R, ...)");
  elseif (! (check_is_real (T) && ismatrix (T)
             && (isempty (T) || any (columns (T) == [3 4]))))
    error ("mrm:argument", ["mrm_transitions: T is %s, but must have rows ", ...
                            "[from to rate] or [from to rate impulse]"],
           text_of_class (T));
  elseif (isempty (T))
    T = zeros (0, 3);
  endif
  T = full (double (T));

  ends = T(:,1:2);
  refuse (T, any (! (ends >= 1 & ends < Inf) | ends != fix (ends), 2),
          "states must be positive whole numbers");
  refuse (T, ! (T(:,3) >= 0 & T(:,3) < Inf),
          "the rate must be finite and not negative");
  refuse (T, ! isfinite (T(:,end)), "the impulse must be finite");
  n = numel (r);
  if (n == 1)
    n = max ([1; ends(:)]);
    check_size ("mrm_transitions", n, rows (T));
  endif
  r = check_reward ("mrm_transitions", "R", r, n);
  refuse (T, any (ends > n, 2), sprintf ("R has only %d states", n));

  rates = sparse (T(:,1), T(:,2), T(:,3) .* (T(:,1) != T(:,2)), n, n);
  m = model_new (model_with_diagonal (rates));
  m.reward = r;
  if (columns (T) == 4)
    m.impulses = T(T(:,3) > 0 & T(:,4) != 0,:);
  endif
  m = model_set_options ("mrm_transitions", m, varargin, {});
endfunction

function refuse (T, bad, cause)
  if (any (bad))
    i = find (bad, 1);
    error ("mrm:model", "mrm_transitions: row %d of T is %s, but %s",
           i, mat2str (T(i,:)), cause);
  endif
endfunction

%!demo
%! ## Two servers and one repairer.  Each server earns 1 an hour; a repair
%! ## costs 5.
%! m = mrm_transitions ([1 2 0.2 0; 2 3 0.1 0; 2 1 1 -5; 3 2 1 -5], [2 1 0]);
%! M = mrm_moments (m, 24, 2, "type", "central");
%! printf ("Profit in a day: %.2f, standard deviation %.2f\n", M(1),
%!         sqrt (M(2)));
