## SPDX-License-Identifier: GPL-3.0-or-later

## Whole calls of mrm_lump on a million states against an eighth of that, as
## the growth of the time for each transition.  A quadratic method would give 8.

function met = bench_lump (scale)
  power = max (8, round (20 + log2 (scale)));
  met = [growth("line", @line_model, power), ...
         growth("star", @star_model, power), ...
         growth("random pairs", @random_pairs, power), ...
         growth("like machines", @machines, power)];
endfunction

function met = growth (name, build, power)
  small = build (power - 3);
  [large, blocks] = build (power);
  [seconds, results] = best_times ({@() mrm_lump(small, "progress", false), ...
                                    @() mrm_lump(large, "progress", false)});
  assert (rows (results{2}.Q), blocks);
  jumps = cellfun (@(Q) nnz (Q > 0), {small.Q, large.Q});
  each = seconds ./ jumps;
  met = report_ratio ([name, ", time a transition, 8x the states"],
                      each(2) / each(1), "<=", 3,
                      "%.3g s on %d transitions, to %d blocks; %.3g s on %d",
                      seconds(2), jumps(2), blocks, seconds(1), jumps(1));
endfunction

## Each split takes one state off the end.
function [m, blocks] = line_model (power)
  blocks = n = 2 ^ power;
  m = mrm_model (spdiags (ones (n, 2), [-1 1], n, n), (1:n) == 1);
endfunction

## One split sorts every leaf, and the hub has a jump to each piece.
function [m, blocks] = star_model (power)
  n = 2 ^ power;
  rand ("state", 1);
  leaves = (2:n)';
  hub = ones (n - 1, 1);
  m = mrm_transitions ([hub, leaves, hub
                        leaves, hub, ceil(randperm (n - 1)' / 2)], (1:n) == 1);
  blocks = 1 + n / 2;
endfunction

## Two copies of a ring with random chords, renumbered: no access is local.  The
## one state of each that earns makes the rest of the ring distinct.
function [m, blocks] = random_pairs (power)
  blocks = half = 2 ^ (power - 1);
  rand ("state", 1);
  from = (1:half)';
  T = [from, mod(from, half) + 1, repmat(pi, half, 1)
       repmat(from, 2, 1), randi(half, 2 * half, 1), ones(2 * half, 1)];
  T = [T; T + [half, half, 0]];
  number = randperm (2 * half)';
  T(:,1:2) = number(T(:,1:2));
  m = mrm_transitions (T, ismember (1:2*half, number([1, half + 1])));
endfunction

## Machines of two states, which earn only while all of them work.
function [m, blocks] = machines (count)
  Q = sparse (0);
  for i = 1:count
    Q = kron (Q, speye (2)) + kron (speye (rows (Q)), [-0.1 0.1; 2 -2]);
  endfor
  m = mrm_model (Q, (1:rows (Q)) == 1);
  blocks = count + 1;
endfunction
