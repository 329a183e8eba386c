## SPDX-License-Identifier: GPL-3.0-or-later

## The indices of the positive times T, in groups that can share their nodes.

function groups = laplace_groups (t)
  [t, index] = sort (t(:));
  groups = {};
  first = nnz (t == 0) + 1;
  while (first <= numel (t))
    last = lookup (t, 1.7 * t(first));
    groups{end+1} = index(first:last);
    first = last + 1;
  endwhile
endfunction
