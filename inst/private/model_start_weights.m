## SPDX-License-Identifier: GPL-3.0-or-later

## The starts that OPTIONS asks for in the model M, as sparse rows of weights.

function weights = model_start_weights (options, m)
  n = numel (m.reward);
  start = merge (isempty (options.initial), m.initial, options.initial);
  if (ischar (start))
    weights = speye (n);
  elseif (numel (start) == n)
    weights = sparse (start(:)' / sum (start));
  else
    weights = sparse (1, start, 1, 1, n);
  endif
endfunction
