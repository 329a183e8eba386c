## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{m} =} mrm_semimarkov (@var{P}, @var{laws}, @var{r})
## @deftypefnx {} {@var{m} =} mrm_semimarkov (@dots{}, @var{option}, @
##   @var{value}, @dots{})
## Make a semi-Markov reward model, whose holding times have any law.
##
## @var{P}(i,j) is the probability that the jump from state i goes to state j.
## A state whose row is zero, or only a self-loop, absorbs and needs no law.
## State i earns reward at the rate @var{r}(i).
##
## @var{laws} gives the holding times, from @code{mrm_law}.  It is one law for
## all, a cell with a law for each state, or an n-by-n cell whose entry (i,j) is
## the law of a stay in i that ends with a jump to j.  Unused entries may be
## empty.
##
## @table @asis
## @item @qcode{"index"}
## For large models: @var{laws} is a short cell, and this gives the number of
## the law for each state (n-by-1) or for each jump (sparse n-by-n).
##
## @item @qcode{"stretch"}
## A factor for each state by which its holding times are multiplied, so that
## laws which differ only in scale can share an entry.  The default is 1.
##
## @item @qcode{"initial"}, @qcode{"labels"}, @qcode{"variables"}, @
##   @qcode{"names"}
## As in @code{mrm_model}, which also makes changed copies.
## @end table
##
## The model has the fields of a Markov model, with @code{P}, @code{laws},
## @code{index} and @code{stretch} in place of @code{Q}.  It has no impulses.
## Solvers take it until absorption (t = Inf) and, if all its laws are
## phase-type, at finite times.
##
## @example
## @group
## ## Up for a Weibull time; nine repairs in ten succeed, after 2 hours.
## laws = @{mrm_law("weibull", 2, 100), mrm_law("det", 2), []@};
## m = mrm_semimarkov ([0 1 0; 0.9 0 0.1; 0 0 0], laws, [1 0 0]);
## mrm_moments (m, Inf, 1)
##   @result{} 886.23
## @end group
## @end example
##
## @seealso{mrm_law, mrm_moments, mrm_cdf, mrm_eliminate, mrm_expand}
## @end deftypefn

function m = mrm_semimarkov (P, laws, r, varargin)
  caller = "mrm_semimarkov";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as mrm_semimarkov (P, LAWS, R, ...)", caller);
  endif
  rounded = isa (P, "single");
  P = check_square (caller, "P", P);
  n = rows (P);
  total = full (sum (P, 2));
  if (rounded && all (total == 0 | abs (total - 1) < 1e-5))
    P = diag (1 ./ (total + (total == 0))) * P;
  endif
  [options, given] = options_parse (caller, varargin,
                                    struct ("index", [], "stretch", 1,
                                            "initial", [], "labels", [],
                                            "variables", [], "names", []));

  m = rmfield (model_new (P), "Q");
  m.kind = "semimarkov";
  m.P = P;
  [m.laws, m.index] = list_laws (laws, options.index, n);
  m.stretch = check_vector (caller, "\"stretch\"", options.stretch);
  if (isscalar (m.stretch))
    m.stretch = repmat (m.stretch, n, 1);
  endif
  m.reward = check_reward (caller, "R", r, n);
  own = repelem (ismember (given(:)', {"index", "stretch"}), 1, 2);
  m = model_set_options (caller, check_model (caller, m), varargin(! own), {});
endfunction

## The laws that are given, as a column, and the number of each state's or
## jump's law.
function [laws, index] = list_laws (laws, index, n)
  if (isstruct (laws))
    laws = num2cell (laws);
  elseif (! iscell (laws))
    error ("mrm:argument",
           ["mrm_semimarkov: LAWS is %s, but must be a law ", ...
            "from mrm_law, or a cell of laws"],
           text_of_class (laws));
  endif
  used = ! cellfun ("isempty", laws);
  number = reshape (cumsum (used(:)), size (used)) .* used;
  if (! isempty (index))
    index = check_index (index, number(:), n);
  elseif (isscalar (laws))
    index = repmat (number, n, 1);
  elseif (isvector (laws) && numel (laws) == n)
    index = number(:);
  elseif (isequal (size (laws), [n, n]))
    index = sparse (number);
  else
    error ("mrm:model", ["mrm_semimarkov: LAWS is %s, but %d states need ", ...
                         "one law, %d laws, a %dx%d cell, or \"index\""],
           text_of_class (laws), n, n, n, n);
  endif
  laws = laws(used)(:);

  bad = find (! cellfun ("isclass", laws, "struct"), 1);
  if (! isempty (bad) && any (index(:) == bad))
    [state, ~] = find (index == bad, 1);
    error ("mrm:model", ["mrm_semimarkov: the law of state %d is %s; ", ...
                         "make it with mrm_law"], state,
           text_of_class (laws{bad}));
  endif
endfunction

## The user's index, renumbered to skip the empty entries of the cell.
function index = check_index (index, number, n)
  by_state = isvector (index) && numel (index) == n;
  if (! (check_is_real (index) && (by_state || isequal (size (index), [n, n]))))
    error ("mrm:argument",
           "mrm_semimarkov: \"index\" is %s, but must be %dx1 or %dx%d",
           text_of_class (index), n, n, n);
  elseif (by_state)
    index = index(:);
  endif
  [i, j, k] = find (index);
  bad = find (! (k >= 1 & k <= numel (number) & k == fix (k)), 1);
  if (! isempty (bad))
    error ("mrm:model", ["mrm_semimarkov: \"index\" gives state %d law ", ...
                         "number %g, but LAWS has %d entries"],
           i(bad), k(bad), numel (number));
  endif
  index = sparse (i, j, number(double (k)), n, columns (index));
  if (by_state)
    index = full (index);
  endif
endfunction

%!demo
%! ## The law of the time between failures matters to the spread, not the mean.
%! P = [0 1 0; 0.5 0 0.5; 0 0 0];
%! for up = {mrm_law("exp", 0.01), mrm_law("uniform", 50, 150)}
%!   m = mrm_semimarkov (P, {up{1}, mrm_law("det", 2), []}, [1 0 0]);
%!   M = mrm_moments (m, Inf, 2, "type", "central");
%!   printf ("%-8s mean %.0f, deviation %.0f\n", up{1}.name, M(1), sqrt (M(2)));
%! endfor
