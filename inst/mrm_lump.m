## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{l} =} mrm_lump (@var{m})
## @deftypefnx {} {@var{l} =} mrm_lump (@var{m}, @var{option}, @var{value}, @
##   @dots{})
## @deftypefnx {} {[@var{l}, @var{block}] =} mrm_lump (@dots{})
## The smallest ordinary lumping of the model @var{m} that keeps the law of the
## reward and the probabilities of the labels, from any start.
##
## State i of @var{m} becomes state @var{block}(i) of @var{l}.  Blocks are
## numbered in the order of their first states.  The states of a block have the
## same reward rate and labels, the same unpaid rate into each other block, and,
## for each impulse amount, the same paying rate into each block.  Paying jumps
## within a block become paying self-loops.
##
## The start distribution is summed over each block.  Labels carry over: remove
## those that you do not need, since each keeps states apart.  A variable is
## kept if it is constant on every block, and is dropped otherwise.  A block
## takes the name of its first state.
##
## In a semi-Markov model, the states of a block have the same stretch and, for
## each law, the same probability of each block.  Laws are the same if they have
## the same name and exactly the same parameters.
##
## @table @asis
## @item @qcode{"tol"}
## How far two rates, reward rates or impulses may differ, relative to the
## smaller, and still count as the same; 1e-12 by default.  It may be 0.
## Nothing but 0 is the same as 0.  A block takes the values of its first state.
##
## @item @qcode{"memory"}, @qcode{"progress"}
## As in @code{mrm_moments}.
## @end table
##
## @example
## @group
## ## Two like machines: only the number that work matters.
## one = [-1 1; 2 -2];
## m = mrm_model (kron (one, eye (2)) + kron (eye (2), one), [2 1 1 0]);
## [l, block] = mrm_lump (m);
## block'
##   @result{} 1   2   2   3
## @end group
## @end example
##
## Reference: Valmari and Franceschinis (2010).
##
## @seealso{mrm_model, mrm_eliminate, mrm_absorb}
## @end deftypefn

function [l, block] = mrm_lump (m, varargin)
  caller = "mrm_lump";
  if (nargin < 1)
    error ("mrm:usage", "%s: call as mrm_lump (M, ...)", caller);
  endif
  m = check_model (caller, m);
  options = lump_options (caller, m, varargin);
  n = numel (m.reward);
  m = model_select_states (caller, m, m, ":");
  labels = cellfun (@(set) full (set != 0), struct2cell (m.labels),
                    "UniformOutput", false);
  keys = [zeros(n, 0), labels{:}];

  if (strcmp (m.kind, "markov"))
    [l, block, first] = lump_markov (options, m, keys);
  else
    [l, block, first] = lump_semimarkov (options, m, keys);
  endif
  l = model_select_states (caller, l, m, first);
  for [column, name] = m.variables
    shared = column(first(block));
    if (! all (column == shared | (isnan (column) & isnan (shared))))
      l.variables = rmfield (l.variables, name);
    endif
  endfor
endfunction

## Here "tol" has its own default, and may be 0.
function options = lump_options (caller, m, args)
  [own, given] = options_parse (caller, args,
                                struct ("tol", 1e-12, "threads", [],
                                        "progress", [], "memory", []));
  others = repelem (! strcmp (given(:)', "tol"), 1, 2);
  options = options_resources (caller, m, args(others));
  options.tol = check_number (caller, "\"tol\"", own.tol,
                              @(x) x >= 0 && x < 1, "at least 0 and below 1");
endfunction

%!demo
%! ## Ten like machines that fail and are repaired, each followed separately.
%! Q = sparse (0);
%! working = 0;
%! for i = 1:10
%!   Q = kron (Q, speye (2)) + kron (speye (rows (Q)), [-0.1 0.1; 2 -2]);
%!   working = (working' + [1; 0])(:);
%! endfor
%! m = mrm_model (Q, working);
%! l = mrm_lump (m);
%! printf ("%4d states: mean work in a day %.8f\n", rows (m.Q),
%!         mrm_moments (m, 24, 1), rows (l.Q), mrm_moments (l, 24, 1));
