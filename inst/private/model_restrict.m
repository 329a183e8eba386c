## SPDX-License-Identifier: GPL-3.0-or-later

## The Markov model M on the states INDEX, with one last state that absorbs in
## place of all the others.  It has the reward rate of the first.  RATES are the
## rates between states, and LEAK those of each state into the last.

function e = model_restrict (m, index, rates = m.Q, leak = 0)
  n = numel (m.reward);
  count = numel (index);
  position = zeros (n, 1);
  position(index) = 1:count;
  leak = leak + rates * (position == 0);
  e = model_new (model_with_diagonal ([rates(index,index), sparse(leak(index))
                                       sparse(1, count + 1)]));
  e.reward = m.reward(index([1:end, 1]));
  e.initial = [m.initial(index), sum(m.initial(position == 0))];
  ends = reshape (position(m.impulses(:,1:2)), [], 2);
  e.impulses = [ends, m.impulses(:,3:4)](all (ends, 2),:);
endfunction
