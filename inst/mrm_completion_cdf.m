## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{F} =} mrm_completion_cdf (@var{m}, @var{w}, @var{t})
## @deftypefnx {} {@var{F} =} mrm_completion_cdf (@dots{}, @var{option}, @
##   @var{value}, @dots{})
## @deftypefnx {} {[@var{F}, @var{info}] =} mrm_completion_cdf (@dots{})
## Probability that the model @var{m} has earned the reward w by time t.
##
## @var{F}(i,j) is P(C(@var{w}(i)) <= @var{t}(j)), where C(w) is the first time
## at which the reward reaches w.  That equals P(Y(t) >= w), with an atom at w
## included: a job that never pauses ends exactly on time.  t = Inf gives the
## probability that the job finishes at all.
##
## Reward rates and impulses may not be negative.  At finite times a semi-Markov
## model needs phase-type laws.
##
## @qcode{"tail"}, @qcode{"upper"} gives P(C(w) > t), not by subtraction.  The
## options @qcode{"tol"}, @qcode{"method"}, @qcode{"discard"},
## @qcode{"initial"}, @qcode{"threads"}, @qcode{"memory"} and
## @qcode{"progress"}, and @var{info}, are those of @code{mrm_cdf}.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## mrm_completion_cdf (m, 1, [0.9 1 2 4])
##   @result{} 0   0.3679   0.8174   0.9886
## @end group
## @end example
##
## @seealso{mrm_cdf, mrm_completion_moments, mrm_completion_state}
## @end deftypefn

function [F, info] = mrm_completion_cdf (m, w, t, varargin)
  caller = "mrm_completion_cdf";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as %s (M, W, T, ...)", caller, caller);
  endif
  m = check_model (caller, m);
  w = check_times (caller, "W", w);
  t = check_times (caller, "T", t);
  if (any (w == Inf))
    error ("mrm:argument", "%s: W(%d) is Inf; it must be finite", caller,
           find (w == Inf, 1));
  endif
  options = options_distribution (caller, m, varargin, "tail", "lower");
  if (! isempty (options.given))
    error ("mrm:usage", "%s: there is no option \"given\"; divide by T = Inf",
           caller);
  endif
  refuse_losses (caller, m);

  ## P(Y >= w) is P(-Y <= -w), and P(Y < w) is P(-Y > -w).
  [F, info, advice] = solve_finite_and_total (@by_time, @ever, options, m, t,
                                              w);
  F = permute (F, [2 1 3]);
  info.error = permute (info.error, [2 1 3]);
  info = rmfield (info, intersect (fieldnames (info), {"atoms", "finite"}));
  if (! isempty (advice))
    warn_accuracy (options, info.error, advice);
  endif
endfunction

function refuse_losses (caller, m)
  state = find (m.reward < 0, 1);
  jump = find (m.impulses(:,4) < 0 & m.impulses(:,3) > 0, 1);
  if (! isempty (state))
    cause = sprintf ("state %d has the reward rate %g", state, m.reward(state));
  elseif (! isempty (jump))
    cause = sprintf ("the jump from state %d to %d pays %g",
                     m.impulses(jump,[1 2 4]));
  else
    return;
  endif
  error ("mrm:unsupported", "%s: %s, but work cannot be undone", caller, cause);
endfunction

function [F, info, advice] = by_time (options, m, t, w)
  m.reward = -m.reward;
  m.impulses(:,4) *= -1;
  [F, info, advice] = cdf_finite (options, m, t, -w);
  ## Rounding is all that could keep it from rising with time.
  [~, order] = sort (t, merge (strcmp (options.tail, "lower"), "ascend",
                               "descend"));
  F(order,:,:) = cummax (F(order,:,:), 1);
endfunction

## The total reaches w if it exceeds a level just beyond rounding below it.
function [F, info, advice] = ever (options, m, w)
  options.tail = merge (strcmp (options.tail, "lower"), "upper", "lower");
  [F, info, advice] = cdf_total (options, m, w - 64 * eps (w));
endfunction

%!demo
%! ## A job of 100 hours on a machine that fails once in 50 and is repaired in
%! ## 5.
%! m = mrm_model ([-0.02 0.02; 0.2 -0.2], [1 0]);
%! t = [100 110 120 150];
%! printf ("done by hour %d: %.4f\n", [t; mrm_completion_cdf(m, 100, t)]);
