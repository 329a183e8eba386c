## SPDX-License-Identifier: GPL-3.0-or-later

## A random semi-Markov model of N states with phase-type laws, the same for
## each SEED.  The last state absorbs, and every other can reach it.  Its index
## is by jump if BY_JUMP.  Self-loops, zero rewards and atoms at 0 are frequent.

function m = random_semimarkov (seed, n, by_jump)
  saved = rand ("state");
  restore = onCleanup (@() rand ("state", saved));
  rand ("state", seed);

  P = rand (n) .* (rand (n) < 0.3) + diag (0.2 + rand (n - 1, 1), 1);
  P(n,:) = (1:n) == n;
  laws = {mrm_law("exp", 1.5), mrm_law("erlang", 3, 4), ...
          mrm_law("hyperexp", [0.3 0.7], [0.5 3]), ...
          mrm_law("ph", [0.5 0.25], [-3 1; 2 -2])};
  index = randi (4, n, merge (by_jump, n, 1));
  reward = [1; (0.5 + rand (n - 2, 1)) .* (rand (n - 2, 1) < 0.5); 0];
  initial = rand (1, n);
  m = mrm_semimarkov (P ./ sum (P, 2), laws, reward, "index", index,
                      "stretch", 0.5 + rand (n, 1),
                      "initial", initial / sum (initial));
endfunction
