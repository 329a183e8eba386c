## SPDX-License-Identifier: GPL-3.0-or-later

## Stack the results of two solvers, which served the rows that the logical
## column SECOND leaves out and the rows that it marks.  Work is added up.

function [result, info] = solve_join_results (second, a, info, b, other)
  shape = size (a);
  shape(1) = numel (second);
  result = bound = zeros (shape);
  result(! second,:) = a(:,:);
  result(second,:) = b(:,:);
  bound(! second,:) = info.error(:,:);
  bound(second,:) = other.error(:,:);
  info.error = bound;
  info.method = strjoin (unique ({info.method, other.method}, "stable"), "+");
  info.certified &= other.certified;
  info.steps += other.steps;
  for [value, name] = other
    if (! isfield (info, name))
      info.(name) = value;
    endif
  endfor
endfunction
