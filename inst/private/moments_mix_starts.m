## SPDX-License-Identifier: GPL-3.0-or-later

## The moments M (times by orders by starts), with their errors BOUND, for the
## starts that draw start i with probability WEIGHTS(s,i).  MET says whether the
## errors are within TOL of the largest start's moment.

function [M, bound, met] = moments_mix_starts (M, bound, weights, central, tol)
  order = columns (M);
  rounding = eps * (2 * order + full (max (sum (weights != 0, 2))));
  if (central)
    [M, bound, weights] = recentre (M, bound, weights, rounding);
  endif
  bound = solve_mix_starts (bound + rounding * abs (M), weights);
  M = solve_mix_starts (M, weights);
  scale = abs (M);
  if (central && order > 1)
    scale(:,2:end,:) = max (scale(:,2:end,:), scale(:,2,:) .^ ((2:order) / 2));
  endif
  met = all (isfinite (bound(:))
             & (bound <= max (tol * max (scale, [], 3), realmin))(:));
endfunction

## A page for each entry of WEIGHTS, about the mean of its row: with d the
## excess of the own mean, E (Y - mean)^k = sum_j C(k,j) mu_j d^(k-j).
function [M, bound, weights] = recentre (M, bound, weights, rounding)
  [s, i, w] = find (weights);
  alone = reshape (accumarray (s(:), 1)(s) == 1, 1, 1, []);
  bound(:,1,:) += rounding * abs (M(:,1,:));
  d = (M(:,1,i) - solve_mix_starts (M(:,1,:), weights)(:,:,s)) .* ! alone;
  doubt = (bound(:,1,i) + solve_mix_starts (bound(:,1,:),
                                            weights)(:,:,s)) .* ! alone;
  M = M(:,:,i);
  bound = bound(:,:,i);
  about = @(mu, d) shift ([ones(size (d)), zeros(size (d)), mu(:,2:end,:)], d);
  largest = about (abs (M) + bound, abs (d) + doubt);
  bound(:,2:end,:) = (1 + 2 * rounding) * largest - about (abs (M), abs (d));
  M(:,2:end,:) = about (M, d);
  weights = sparse (s, 1:numel (s), w, rows (weights), numel (s));
endfunction

## From the moments 0 to k of X to the moments 2 to k of X + D.
function mu = shift (mu, d)
  for j = 2:columns (mu)
    mu(:,j:end,:) += d .* mu(:,j-1:end-1,:);
  endfor
  mu = mu(:,3:end,:);
endfunction
