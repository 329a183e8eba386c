## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} mrm_plot (@var{m}, "mean", @var{t})
## @deftypefnx {} {} mrm_plot (@var{m}, "moments", @var{t}, @var{k})
## @deftypefnx {} {} mrm_plot (@var{m}, "transient", @var{t})
## @deftypefnx {} {} mrm_plot (@var{m}, "cdf", @var{t})
## @deftypefnx {} {} mrm_plot (@var{m}, "cdf", @var{t}, @var{y})
## @deftypefnx {} {} mrm_plot (@var{m}, "tail", @var{t})
## @deftypefnx {} {} mrm_plot (@var{m}, "tail", @var{t}, @var{y})
## @deftypefnx {} {} mrm_plot (@var{m}, "fan", @var{t})
## @deftypefnx {} {} mrm_plot (@var{m}, "fan", @var{t}, @var{c})
## @deftypefnx {} {} mrm_plot (@var{m}, "completion", @var{w})
## @deftypefnx {} {} mrm_plot (@var{m}, "graph")
## @deftypefnx {} {} mrm_plot (@dots{}, @var{option}, @var{value}, @dots{})
## @deftypefnx {} {@var{h} =} mrm_plot (@dots{})
## Draw a Markov reward model, or a result for it, in the current axes.
##
## Y(t) is the reward accumulated up to time t.  The times @var{t} must be
## finite, except for @qcode{"cdf"} and @qcode{"tail"}.  Options go to the
## solver named below, but
## @qcode{"initial"} cannot be @qcode{"all"}.  @var{h} is a column of graphics
## handles.
##
## @table @asis
## @item @qcode{"mean"}
## The mean of Y(t), in a band of one standard deviation to either side, from
## @code{mrm_moments}.  @var{h} holds the line and the band.
##
## @item @qcode{"moments"}
## Moments 1 to @var{k} of Y(t), from @code{mrm_moments}, with one line in
## @var{h} for each.  The scale is logarithmic if they are not negative and
## differ widely in size, unless their @qcode{"type"} is @qcode{"normalized"}.
##
## @item @qcode{"transient"}
## State probabilities, from @code{mrm_transient}, with one line in @var{h} for
## each state.  The option @qcode{"states"} selects them by indices, a logical
## mask or a label's name.  By default, a model of more than seven states shows
## the six that reach the highest probability, and the sum of the others.
##
## @item @qcode{"cdf"}
## P(Y(t) <= y) against y, from @code{mrm_cdf}, in a band of its error.  Jumps
## are drawn upright.  Without @var{y}, the range covers nearly all of the
## finite values.  @var{h} holds a line for each time, and then their bands.
##
## @item @qcode{"tail"}
## As @qcode{"cdf"}, for P(Y(t) > y) on a logarithmic scale, which shows rare
## events.  Without @var{y}, it goes down to a chance of one in a million.  The
## option @qcode{"tail"}, @qcode{"lower"} draws P(Y(t) <= y) in the same way.
##
## @item @qcode{"fan"}
## The median of Y(t) against t, from @code{mrm_quantile}, in bands that hold
## the middle shares @var{c} of the outcomes: by default 0.5, 0.9 and 0.99.
## @var{h} holds the line, and then the bands from the narrowest on.
##
## @item @qcode{"completion"}
## The mean time to earn each amount in @var{w}, in a band of one standard
## deviation, from @code{mrm_completion_moments}.  @var{h} is as for
## @qcode{"mean"}.
##
## @item @qcode{"graph"}
## The states with their reward rates, and the transitions with their rates
## and, in brackets, their impulses.  States that earn are shaded and start
## states have a heavy border.  The limit is 40 states.  @var{h} holds one disc
## for each state.
## @end table
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## mrm_plot (m, "mean", linspace (0, 10));
## xlabel ("time (hours)");
## @end group
## @end example
##
## @seealso{mrm_moments, mrm_transient, mrm_example}
## @end deftypefn

function h = mrm_plot (m, what, varargin)
  if (nargin < 2)
    error ("mrm:usage", "mrm_plot: call as mrm_plot (M, WHAT, ...)");
  endif
  cdf = @(logarithmic) @(varargin) plot_cdf (logarithmic, varargin{:});
  ## Each kind, what draws it, and the arguments that come before its options.
  kinds = {"mean",       @plot_mean,       {"T"}
           "moments",    @plot_moments,    {"T", "K"}
           "transient",  @plot_transient,  {"T"}
           "cdf",        cdf(false),       {"T"}
           "tail",       cdf(true),        {"T"}
           "fan",        @plot_fan,        {"T"}
           "completion", @plot_completion, {"W"}
           "graph",      @plot_graph,      {}};

  m = check_model ("mrm_plot", m);
  kind = check_name ("mrm_plot", "WHAT", what, kinds(:,1));
  [what, draw, required] = kinds{kind,:};
  if (numel (varargin) < numel (required))
    error ("mrm:usage", "mrm_plot: call as mrm_plot (M, \"%s\", %s)",
           what, strjoin (required, ", "));
  endif

  handles = draw (m, varargin{:});
  if (nargout > 0)
    h = handles(:);
  endif
endfunction

%!demo
%! ## Work done by a machine that fails once a day and takes 12 hours to repair.
%! m = mrm_model ([-1 1; 2 -2], [1 0]);
%! clf ();
%! mrm_plot (m, "mean", linspace (0, 10));
%! xlabel ("time (days)");

%!demo
%! ## Two servers and one repairer; each repair costs 5.
%! m = mrm_transitions ([1 2 0.2 0; 2 3 0.1 0; 2 1 1 -5; 3 2 1 -5], [2 1 0],
%!                      "names", {"both", "one", "none"});
%! clf ();
%! subplot (2, 1, 1);
%! mrm_plot (m, "graph");
%! subplot (2, 1, 2);
%! mrm_plot (m, "transient", linspace (0, 6));
