## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{F} =} mrm_cdf (@var{m}, @var{t}, @var{y})
## @deftypefnx {} {@var{F} =} mrm_cdf (@dots{}, @var{option}, @var{value}, @
##   @dots{})
## @deftypefnx {} {[@var{F}, @var{info}] =} mrm_cdf (@dots{})
## Distribution of the reward Y(t) that the model @var{m} accumulates by time t.
##
## @var{F}(i,j) is P(Y <= @var{y}(j)) at time @var{t}(i).  It includes an atom
## at @var{y}(j), or within rounding of it.  The levels @var{y} come in any
## order, and may be negative or infinite.
##
## At finite times, rates and impulses may have any sign, and the model may be
## stiff or large.  A semi-Markov model needs phase-type laws.  A question that
## is out of reach gives @code{mrm:limit}; see @code{mrm_bounds} and
## @code{mrm_simulate}.
##
## t = Inf gives the total until absorption, for any holding-time laws, and
## rewards and impulses that are not negative.  The total is finite with the
## probability @var{info}.finite; @var{F} tends to that, and is 1 at y = Inf.
##
## @table @asis
## @item @qcode{"tail"}
## @qcode{"lower"} (default), or @qcode{"upper"} for P(Y > y), which is not
## found by subtraction from 1.
##
## @item @qcode{"final"}
## A set of states, as indices, a logical mask or a label's name.  @var{F} is
## then the joint probability with ending in the set.  At t = Inf, the set must
## hold all or none of each closed class.
##
## @item @qcode{"given"}
## @qcode{"finite"} conditions on a finite total.  @var{F} is NaN if there is
## none.
##
## @item @qcode{"tol"}
## The absolute error allowed, 1e-10 by default.  A miss, which is common at
## the kinks that fixed delays make, gives the warning @code{mrm:accuracy}.  If
## it is not given, up to ten levels at finite times also get six right digits,
## down to a probability of 1e-100.
##
## @item @qcode{"initial"}
## A start state or distribution in place of the model's.  With @qcode{"all"},
## @var{F}(i,j,s) is for the start state s.
##
## @item @qcode{"method"}
## At finite times, @qcode{"bernstein"} is Sericola's recursion, and
## @qcode{"pathgraph"} that of Qureshi and Sanders, for which @var{F} is a lower
## bound and @var{F} + @var{info}.error an upper one.  Both prove their errors.
## @qcode{"transform"} inverts the Laplace transform of Y(t) and estimates its
## error; its cost hardly grows with stiffness or time.  @qcode{"auto"}
## (default) takes the cheapest, and refuses work of more than about a quarter
## of an hour.
##
## At t = Inf, @qcode{"laplace"} inverts the transform, and suits stiff models.
## @qcode{"phase"} solves a Markov chain whose clock is the reward; it has a
## proven bound unless it is stiff, and needs phase-type laws and no impulses.
## @qcode{"auto"}
## takes the cheaper, and then the other if @qcode{"tol"} is missed.
##
## @item @qcode{"discard"}
## Selects @qcode{"pathgraph"}, and drops the paths of at most this probability.
## By default, it drops as many as @qcode{"tol"} allows.
##
## @item @qcode{"levels"}
## Selects it too, and returns that many levels of the graph in
## @var{info}.graph: a struct of the @code{rates}, and of columns for each
## entry's @code{level}, @code{counts}, @code{total}, @code{state} and
## @code{probability}.
##
## @item @qcode{"threads"}, @qcode{"memory"}, @qcode{"progress"}
## As in @code{mrm_moments}.
## @end table
##
## @var{info}.error is the absolute error of each entry: a bound if
## @code{certified}, and otherwise an estimate.  @code{steps} counts the nodes
## or steps of the @code{method}.  For one start and one time, @code{atoms} has
## the rows [y, mass] of the atoms that were listed.  @qcode{"pathgraph"} gives
## instead the @code{depth_error}, the @code{path_error} and its @code{nodes}.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## mrm_cdf (m, 1, [0.25 0.5 0.75 1])
##   @result{} 0.0588   0.1807   0.3758   1.0000
## m = mrm_model ([-1 1 0; 3 -4 1; 0 0 0], [2 0 0]);
## mrm_cdf (m, Inf, [1 8 40])
##   @result{} 0.1175   0.6321   0.9933
## @end group
## @end example
##
## References: Sericola (2000); Qureshi and Sanders (1994); Ciardo, Marie,
## Sericola and Trivedi (1988).
##
## @seealso{mrm_quantile, mrm_excess, mrm_completion_cdf, mrm_moments,
## mrm_absorb, mrm_plot}
## @end deftypefn

function [F, info] = mrm_cdf (m, t, y, varargin)
  if (nargin < 3)
    error ("mrm:usage", "mrm_cdf: call as mrm_cdf (M, T, Y, ...)");
  endif
  m = check_model ("mrm_cdf", m);
  t = check_times ("mrm_cdf", "T", t);
  y = check_vector ("mrm_cdf", "Y", y);
  options = options_distribution ("mrm_cdf", m, varargin,
                                  "tail", "lower", "final", []);

  [F, info, advice] = solve_finite_and_total (@cdf_finite, @cdf_total, options,
                                              m, t,
                                              y);
  if (! isempty (advice))
    warn_accuracy (options, info.error, advice);
  endif
endfunction

%!demo
%! ## Work done by two servers until both are down: a stiff model.
%! y = 10 .^ (3:8);
%! [F, info] = mrm_cdf (mrm_example ("ciardo_mm2k"), Inf, y);
%! printf ("P(Y <= %5.0e) = %.10f +- %.0e\n", [y; F; info.error]);
