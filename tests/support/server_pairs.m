## SPDX-License-Identifier: GPL-3.0-or-later

## COUNT pairs of servers in series, up to five, each with a failover of so many
## SECONDS.  Half of the failures need one.  Rates are per hour, and the reward
## is the hours down.

function m = server_pairs (count, seconds)
  failure = 1 ./ [2000 3000 4000 2500 3500];
  repair = 1 ./ [2 4 8 3 6];
  Q = sparse (1, 1);
  up = 1;
  for i = 1:count
    ## Both up, failing over, one up, both down.
    pair = sparse ([1 1 2 3 3 4], [2 3 3 1 4 3],
                   [failure([i i]), 3600 / seconds, repair(i), failure(i), ...
                    repair(i)]);
    Q = kron (Q, speye (4)) + kron (speye (rows (Q)), pair);
    up = kron (up, [1; 0; 1; 0]);
  endfor
  m = mrm_model (Q, 1 - up);
endfunction
