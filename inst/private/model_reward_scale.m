## SPDX-License-Identifier: GPL-3.0-or-later

## A column of bounds on the mean of |Y(T)| in the Markov model M, from any
## start.

function scale = model_reward_scale (m, t)
  loads = accumarray (m.impulses(:,1), m.impulses(:,3)
                      .* abs (m.impulses(:,4)));
  scale = t(:) * (max (abs (m.reward)) + max ([loads; 0]));
endfunction
