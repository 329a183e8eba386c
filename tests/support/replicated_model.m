## SPDX-License-Identifier: GPL-3.0-or-later

## COPIES independent copies of a component with the transitions T, in rows
## [from to rate impulse], and the reward rates R.  Returns the same for the
## whole; COUNTS(i,s) is the number of copies in state s when it is in state i.

function [whole, reward, counts] = replicated_model (T, r, copies)
  k = numel (r);
  local = mod (floor ((0:k^copies-1)' ./ k .^ (0:copies-1)), k) + 1;
  pieces = cell (rows (T), copies);
  for c = 1:copies
    for t = 1:rows (T)
      from = find (local(:,c) == T(t,1));
      to = from + (T(t,2) - T(t,1)) * k ^ (c - 1);
      pieces{t,c} = [from, to, repmat(T(t,3:4), numel (from), 1)];
    endfor
  endfor
  whole = vertcat (pieces{:});
  reward = sum (reshape (r(local), size (local)), 2);
  counts = zeros (rows (local), k);
  for s = 1:k
    counts(:,s) = sum (local == s, 2);
  endfor
endfunction
