## SPDX-License-Identifier: GPL-3.0-or-later

## The moments at the times T > 0 of the reward rates RATE and the impulses of a
## system from laplace_system, as times by orders by starts.  They are given
## that the clock gets so far, which has the probability FINITE.  If RANDOM, T
## is the mean of an exponential time.  MET has a row for each time.

function [M, err, finite, met, nodes] = laplace_moments (sys, t, rate, random)
  M = err = zeros (numel (t), sys.job.order, sys.starts);
  finite = ones (numel (t), 1, sys.starts);
  met = true (numel (t), 1);
  nodes = 0;
  for group = laplace_groups (t)
    at = group{1};
    [M(at,:,:), err(at,:,:), finite(at,:,:), met(at), count] = ...
      of_group (sys, t(at)(:), rate, random);
    nodes += count;
    ## A time that misses the tolerance may do better with nodes of its own.
    ## Once that fails, the warning is certain, and the rest are left.
    for alone = unique (t(at(! met(at) & t(at(1)) != t(at(end)))))(:)'
      own = at(t(at) == alone);
      [M(own,:,:), err(own,:,:), finite(own,:,:), met(own), count] = ...
        of_group (sys, t(own)(:), rate, random);
      nodes += count;
      if (! met(own(1)))
        break;
      endif
    endfor
  endfor
endfunction

function [M, err, finite, met, nodes] = of_group (sys, t, rate, random)
  k = sys.job.order;
  tol = sys.options.tol;
  central = strcmp (sys.options.type, "central") && k > 1;
  [M, err, finite, nodes, sure] = raw (sys, t, rate, merge (central, 1, k),
                                       random);
  if (central)
    [rest, doubt, count] = about_mean (sys, t, rate, M, random);
    M = [M, rest];
    err = [err, doubt];
    nodes += count;
  endif

  ## A start that may never finish has no moments, unless that is given.
  counts = ! sys.doomed | ! isempty (sys.options.given);
  err(isnan (err) | ! isfinite (M)) = Inf;
  sizes = largest (M(:,:,counts));
  worst = largest (err(:,:,counts));
  if (central)
    sizes(:,2:end) = max (sizes(:,2:end), sizes(:,2) .^ ((2:k) / 2));
  endif
  amounts = [rate(sys.live); sys.model.impulses(:,4)];
  if (any (worst(:) > tol * sizes(:)) && any (amounts < 0) && any (amounts > 0))
    sys.model.impulses(:,4) = abs (sys.model.impulses(:,4));
    sys.options.tol = 1e-3;
    order = merge (central, 1, k);
    [A, doubt, ~, count] = raw (sys, t, abs (rate), order, random);
    sizes(:,1:order) = max (sizes(:,1:order), largest (max (A - doubt, 0)));
    nodes += count;
  endif
  met = sure & all (isfinite (worst) & worst <= max (tol * sizes, realmin), 2);
endfunction

function x = largest (x)
  x = max (cat (3, abs (x), zeros (rows (x), columns (x))), [], 3);
endfunction

## Shift the rates by the mean rate, and then the moments by what is left.
function [M, err, nodes] = about_mean (sys, t, rate, means, random)
  k = sys.job.order;
  paces = rate(sys.live) ./ sys.job.clock(sys.live);
  paid = sys.model.impulses(sys.live(sys.model.impulses(:,1)),3:4);
  if (! (random || any (diff (paces) != 0) || any (all (paid, 2))))
    M = err = zeros (numel (t), k - 1, sys.starts);
    nodes = 0;
    return;
  endif
  [~, middle] = min (abs (t - mean (t)));
  means = means(middle,:)(isfinite (means(middle,:)));
  pace = sum (means) / max (numel (means), 1) / t(middle);
  if (random || pace == 0)
    shifted = rate;
  elseif (all (sys.job.clock == 1))
    shifted = rate - pace;
  else
    ## In this form, speeds that nearly agree keep their difference.
    shifted = (rate / pace - sys.job.clock) * pace;
  endif
  [Z, doubt, ~, nodes] = raw (sys, t, shifted, k, random);
  first = ones (size (Z(:,1,:)));
  M = shift ([first, Z], -Z(:,1,:));
  ## To first order in the errors of the moments and of the mean.
  sizes = shift ([first, abs(Z)], abs (Z(:,1,:)));
  err = shift ([0 * first, doubt], abs (Z(:,1,:)) + doubt(:,1,:)) ...
        + 2 * k * eps * sizes;
  err = err(:,3:end,:) + (2:k) .* doubt(:,1,:) ...
                         .* (abs (M(:,2:k,:)) + err(:,2:k,:));
  M = M(:,3:end,:);
  M(:,1:2:end,:) = max (M(:,1:2:end,:), 0);
endfunction

## From the moments of X, from order 0 on, to those of X + D.
function mu = shift (mu, d)
  for j = 2:columns (mu)
    mu(:,j:end,:) += d .* mu(:,j-1:end-1,:);
  endfor
endfunction

## SURE says whether FINITE meets the tolerance.
function [M, err, finite, nodes, sure] = raw (sys, t, rate, k, random)
  sys.job.order = k;
  sys.width = (k + 1) * sys.starts;
  span = min (t) + (max (t) - min (t)) / 2;
  [unit, nodes] = choose_unit (sys, span, rate);
  rule = laplace_rule (sys, span, rate, unit);
  if (random)
    [f, err] = rule.transform (1);
    f = real (f);
    err += rule.drift * abs (f);
    nodes += 1;
  else
    ## Quotients and shifts add up the errors of several orders.
    rule.tol /= 4;
    rule.size = @(f) natural_sizes (f, k, any (rate < 0));
    [f, err, count] = invert_shared (rule, t / span);
    nodes += count;
  endif
  f = reshape (f, numel (t), k + 1, []);
  err = reshape (err, size (f));
  f(:,1,! sys.doomed) = 1;
  err(:,1,! sys.doomed) = 0;
  ## A chance that is lost in its error is not known to be 0.
  finite = min (max (f(:,1,:), min (err(:,1,:), 1) / 2), 1);
  sure = all (err(:,1,:) <= sys.options.tol, 3);
  M = f(:,2:end,:) ./ finite;
  err = (err(:,2:end,:) + abs (M) .* err(:,1,:)) ...
        ./ max (finite - err(:,1,:), 0);
  if (strcmp (sys.options.type, "normalized"))
    unit ./= t;
  endif
  for j = 1:k
    M(:,j:k,:) .*= unit;
    err(:,j:k,:) .*= unit;
  endfor
endfunction

## A power of 2 that keeps the orders of the reward within range.
function [unit, nodes] = choose_unit (sys, span, rate)
  paid = sys.model.impulses(sys.live(sys.model.impulses(:,1)),3:4);
  most = max ([0; span * abs(rate(sys.live));
               abs(paid(:,2)) .* max(span * paid(:,1), 1)]);
  nodes = 0;
  if (sys.job.order > 8 && most > 0)
    sys.job.order = 4;
    f = abs (laplace_rule (sys, span, rate, most).transform (4));
    ratio = sqrt (max (f(5:5:end)) / max (f(3:5:end)));
    most *= merge (ratio > 0 && ratio < Inf, ratio, 1);
    nodes = 1;
  endif
  unit = 2 ^ min (max (round (log2 (most + (most == 0))), -1000), 1000);
endfunction

## That of the largest start.  If SIGNED, an odd order may vanish, and takes its
## size from an even one.
function sizes = natural_sizes (f, k, signed)
  starts = columns (f) / (k + 1);
  sizes = largest (reshape (f, rows (f), k + 1, starts));
  if (signed && k > 1)
    odd = 1:2:k;
    sizes(:,odd+1) = max (sizes(:,odd+1), sizes(:,3) .^ (odd / 2));
  endif
  sizes = repmat (sizes, 1, starts);
endfunction
