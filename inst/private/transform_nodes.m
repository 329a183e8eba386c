## SPDX-License-Identifier: GPL-3.0-or-later

## The transform PHI of a SOURCE at the column of nodes tilt + D, with its
## errors ERR, which are at most GOAL if that is within reach.  The first node
## that a source is asked for must be 0, or as good as that.
##
## There are two routes.  A stiff chain is reduced to a small one, which then
## serves many nodes.  One that is large but not stiff is stepped through.

function [phi, err, source] = transform_nodes (source, d, goal)
  key = imag (d) + pi * real (d);
  at = lookup (real (source.known(:,1)), key, "m");
  fresh = at == 0;
  fresh(! fresh) = source.known(at(! fresh),2) != d(! fresh);
  phi = err = zeros (size (d));
  phi(! fresh) = source.known(at(! fresh),3);
  err(! fresh) = real (source.known(at(! fresh),4));
  if (any (fresh))
    [phi(fresh), err(fresh), source] = evaluate (source, d(fresh), goal);
    source.known = [source.known; [key, d, phi, err](fresh & err < Inf,:)];
    [~, order] = sort (real (source.known(:,1)));
    source.known = source.known(order,:);
  endif
endfunction

function [phi, err, source] = evaluate (source, d, goal)
  limits = method_limits ();
  left = source.options.budget - source.cost;
  cost = transform_cost (source.model, source.t, source.options.relative,
                         max ([numel(d), source.expected, 32]), max (abs (d)));
  source.rival = max (cost.steps, source.refused);
  ## Steps surely converge, so they are preferred; all the more once begun.
  if (isempty (source.reduced))
    source.stepped = source.rival < min (merge (source.stepped, 40, 3)
                                         * cost.basis, left);
  endif
  phi = zeros (size (d));
  err = Inf (size (d));
  log_scale = 0;
  if (! source.stepped)
    [phi, err, log_scale, source] = by_basis (source, d, goal);
    miss = max (err ./ unit_of (source, phi, log_scale)) / goal;
    if (miss <= limits.close)
      left = min (left, limits.retry_if_close (source.cost));
    endif
  endif
  if (source.stepped || (! source.reduced.converged && source.rival < left))
    [values, info, source] = call (@__mrm_chebyshev__, source, d, goal, left);
    source.cost += merge (info.finished, info.cost, 0);
    source.refused = merge (info.finished, 0, info.cost);
    if (info.finished)
      source.stepped = true;
      source.node_cost = info.cost / numel (d);
      phi = complex (values(:,1), values(:,2));
      log_scale = values(:,4);
      err = values(:,3);
      if (source.options.relative)
        err .*= unit_of (source, phi, log_scale);
      endif
    endif
  endif

  unit = unit_of (source, phi, log_scale);
  if (isnan (source.log_unit))
    source.log_unit = log_scale(1) + log (abs (phi(1)));
  endif
  phi ./= unit;
  ## The phase of a node is as uncertain as a level is in its last place.
  err = err ./ unit + eps * abs (phi) .* (8 + abs (d + source.tilt)
                                          * drift (source) / 2);
  err(! isfinite (phi) | isnan (err)) = Inf;
  phi(err == Inf) = 0;
endfunction

function x = drift (source)
  x = 0;
  if (! isempty (source.survey))
    x = abs (source.survey.mean) + source.survey.deviation;
  endif
endfunction

## What values that are yet to be multiplied by exp (LOG_SCALE) are shares of.
function unit = unit_of (source, phi, log_scale)
  if (isnan (source.log_unit))
    unit = abs (phi(1)) * exp (log_scale(1) - log_scale);
  else
    unit = exp (source.log_unit - log_scale);
  endif
endfunction

function [result, info, source] = call (gateway, source, d, goal, budget)
  options = source.options;
  options.tol = min (goal, 0.1);
  options.budget = budget;
  [result, info] = gateway (options, source.model, source.t, [real(d), ...
                                                              imag(d)]);
  source.steps += info.steps;
  source.memory = max (source.memory, info.memory);
endfunction

## A basis serves nodes of the sizes that it was made for.  Beyond those, it and
## its coarser self could agree without being right.
function [phi, err, log_scale, source] = by_basis (source, d, goal)
  old = source.reduced;
  stale = (isempty (old) || max (abs (d)) > max (abs (old.nodes))
           || min (abs (d)) < min (abs (old.nodes)) / 4
           || any (real (d) > 0 & real (d) < old.least_damping / 4));
  if (stale)
    source = reduce (source, d, goal);
  endif
  [phi, err, rounding, source] = of_reduced (source, d);
  log_scale = source.t * source.reduced.shift;
  excess = err ./ max (goal * unit_of (source, phi, log_scale), 8 * rounding);
  if (any (excess > 3 & err < Inf) && source.reduced.converged)
    [~, order] = sort (excess, "descend");
    source = reduce (source, d, goal / 4, d(order(1:2:min (end, 7))));
    [phi, err, ~, source] = of_reduced (source, d);
    log_scale = source.t * source.reduced.shift;
  endif
endfunction

## The basis is tested at a dozen nodes of all sizes up to thrice the largest,
## since higher ones are often asked for next, and at the WORST ones so far.
function source = reduce (source, d, goal, worst = [])
  [~, top] = max (abs (d));
  nodes = [d; real(d(top)) + 3i * imag(d(top)); source.coming(:)];
  if (! isempty (source.reduced))
    ## Earlier nodes are kept, unless they are of quite another scale.
    old = source.reduced.nodes;
    sizes = real (nodes(real (nodes) > 0));
    near = (real (old) < 3e3 * min ([sizes; Inf])
            & real (old) >= max ([sizes; 0]) / 3e3);
    nodes = [nodes; old(near)];
    goal = min (goal, source.reduced.goal);
  endif
  damping = min ([real(nodes(real (nodes) > 0)); Inf]);
  [sizes, order] = sort (abs (nodes));
  marks = sizes(end) * (max (sizes(min (2, end)),
                             realmin) / sizes(end)) .^ ((0:11)' / 11);
  marks = [sizes(1); marks; sizes(end) ./ [2.9; 4; 6]];
  nodes = [nodes(order(unique (max (lookup (sizes, marks * (1 + 1e-9)),
                                    1)))); worst];

  ## The basis stays within a hundred vectors' memory, unless that is little.
  ## It gives way sooner if the steps are cheap.
  n = numel (source.model.reward);
  limits = method_limits ();
  source.options.capacity = min (max (3e7 / n, 48), limits.largest_basis);
  share = merge (source.node_cost > 0 && isempty (source.reduced), 1 / 8,
                 1 / 3);
  budget = min ([source.options.budget - source.cost, share * source.rival, ...
                 limits.longest_basis(n + nnz (source.model.Q))]);
  [model, info, source] = call (@__mrm_krylov__, source, nodes, goal / 3,
                                max (budget, limits.unnoticed));
  source.cost += info.cost;
  info.model = model;
  info.nodes = nodes;
  info.goal = goal;
  info.least_damping = damping;
  source.reduced = info;
endfunction

## The error is thrice the change from the coarser basis, which allows for slow
## convergence.
function [phi, err, rounding, source] = of_reduced (source, d)
  reduced = source.reduced;
  sizes = unique ([reduced.coarse, numel(reduced.model.start)]);
  phi = rounding = zeros (size (d));
  err = phi + merge (reduced.converged, 0, Inf);
  ## The core's estimate, which must be known before the nodes are begun.
  cost = numel (d) * sum (8 * sizes .^ 3 + 100 * sizes .^ 2);
  if (sizes(1) == 0 || cost > max (source.options.budget - source.cost,
                                   method_limits ().unnoticed))
    err += merge (sizes(end) > 0, Inf, 0);
    return;
  endif
  cost = 0;
  for k = sizes
    coarse = phi;
    [values, spent] = __mrm_reduced__ (source.options, reduced.model, k,
                                       source.t,
                                       [real(d), imag(d)]);
    phi = complex (values(:,1), values(:,2));
    cost += spent;
  endfor
  rounding = values(:,3);
  err = rounding;
  if (numel (sizes) > 1)
    change = abs (phi - coarse);
    err = max (max (err, change), merge (reduced.converged, 3, 10)
               * (change - 2 * rounding));
  endif
  source.cost += cost;
  source.node_cost = cost / numel (d);
endfunction
