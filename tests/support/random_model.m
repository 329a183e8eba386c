## SPDX-License-Identifier: GPL-3.0-or-later

## A random Markov model of N states, the same for each SEED, and the rows
## [from to rate impulse] that it was built from.  Self-loops and parallel
## transitions are frequent, and the start is spread.  Further arguments choose
## features:
##
##   "impulses"   about half of the transitions pay
##   "signed"     reward rates and impulses have either sign
##   "reducible"  the last two states absorb, and nothing leads to the first

function [m, T] = random_model (seed, n, varargin)
  has = @(feature) any (strcmp (feature, varargin));
  saved = rand ("state");
  restore = onCleanup (@() rand ("state", saved));
  rand ("state", seed);

  ring = [1:n; 2:n, 1]';
  T = [ring; randi(n, 2 * n, 2)];
  T = [T; T(randi (3 * n, ceil (n / 2), 1),:); randi(n) * [1 1]];
  count = rows (T);
  draw = @(count) 2 * rand (count, 1) - has ("signed");
  T(:,3) = 10 .^ (1.5 * rand (count, 1) - 1.25);
  T(:,4) = draw (count) .* (rand (count, 1) < 0.5) * has ("impulses");
  reward = draw (n) .* [true; rand(n - 1, 1) < 0.7];
  if (has ("reducible"))
    T(T(:,1) != T(:,2) & (T(:,1) >= n - 1 | T(:,2) == 1),:) = [];
  endif
  initial = rand (1, n);
  m = mrm_transitions (T, reward, "initial", initial / sum (initial));
endfunction
