## SPDX-License-Identifier: GPL-3.0-or-later

## The chain of a small net, one marking at a time and with dense algebra.
## ACTIVITIES is a struct array: priority (-Inf if timed), takes (a row), and
## the functions of a row of tokens rate, pay, chance (a row, by case) and next
## (a row for each case, from the marking less what was taken).
##
## X has the tangible markings in the order found, R the rates between them and
## P the start.  PAID{k}(i,j) is the rate from i to j times the mean k-th power
## of the impulse, for k = 1, 2.

function [X, R, p, paid] = plain_explore (start, activities)
  X = start;
  moves = zeros (0, 4);
  vanishing = false (0, 1);
  i = 0;
  while (++i <= rows (X))
    x = X(i,:);
    rate = arrayfun (@(a) all (x >= a.takes) * a.rate (x), activities);
    top = max ([-Inf, activities(rate > 0).priority]);
    vanishing(i) = top > -Inf;
    for k = find (rate > 0 & [activities.priority] == top)
      a = activities(k);
      chance = a.chance (x);
      next = a.next (x - a.takes);
      for c = find (chance)
        j = [find(all (X == next(c,:), 2)); rows(X) + 1](1);
        X(j,:) = next(c,:);
        moves(end+1,:) = [i, j, rate(k) * chance(c), a.pay(x)];
      endfor
    endfor
  endwhile

  n = rows (X);
  v = vanishing;
  t = ! v;
  A = arrayfun (@(k) accumarray (moves(:,1:2), moves(:,3) .* moves(:,4) .^ k,
                                 [n n]), 0:2, "UniformOutput", false);
  total = sum (A{1}(v,:), 2);
  ## H{k+1}(i,j) = E[(paid from i)^k; the first tangible marking is j].
  H = {eye(n)(:,t), zeros(n, nnz (t)), zeros(n, nnz (t))};
  for k = 0:2
    flow = @(H) {A{1} * H{1}, A{1} * H{2} + A{2} * H{1}, ...
                 A{1} * H{3} + 2 * A{2} * H{2} + A{3} * H{1}};
    H{k+1}(v,:) = (diag (total) - A{1}(v,v)) \ flow (H){k+1}(v,:);
  endfor
  F = flow (H);
  X = X(t,:);
  R = F{1}(t,:);
  p = H{1}(1,:);
  paid = {F{2}(t,:), F{3}(t,:)};
endfunction
