## SPDX-License-Identifier: GPL-3.0-or-later

## Call [result, info] = SOLVE (OPTIONS, M, T, X) for a Markov model and one
## start.  A semi-Markov model is expanded, with its "final" set; "all" takes a
## call for each state, and stacks the results as pages.

function [result, info] = solve_each_start (solve, options, m, t, x)
  n = numel (m.reward);
  [m, options, phases] = phases_as_markov (m, options);
  if (! isempty (phases))
    options.final = options.final(phases.state);
  endif
  if (! ischar (options.initial))
    [result, info] = solve (options, m, t, x);
    return;
  endif
  check_size (options.caller, n, numel (t) * numel (x) * n / 6, options.memory);
  result = bound = zeros (numel (t), numel (x), n);
  for s = 1:n
    options.initial = s;
    if (! isempty (phases))
      options.initial = [];
      m.initial = full (phases.entry(s,:));
    endif
    [result(:,:,s), own] = solve (options, m, t, x);
    bound(:,:,s) = own.error;
    if (s == 1)
      info = own;
    else
      info = combine (info, own);
    endif
  endfor
  info.error = bound;
  info = rmfield (info, intersect (fieldnames (info), {"atoms", "graph"}));
endfunction

## The most of each kind of work, and of each part of the error.
function info = combine (info, own)
  info.method = strjoin (unique ([ostrsplit(info.method, "+"), own.method]),
                         "+");
  info.certified &= own.certified;
  for [value, name] = own
    if (isfield (info, name) && isnumeric (value)
        && size_equal (value, info.(name)))
      info.(name) = max (info.(name), value);
    endif
  endfor
endfunction
