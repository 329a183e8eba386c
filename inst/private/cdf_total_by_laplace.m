## SPDX-License-Identifier: GPL-3.0-or-later

## The results of cdf_total_by_phases, for any laws: listed atoms, plus the
## inverted transform of the rest.  docs/inversion.md has the reasons for the
## constants.
##
## For the question "total_excess", F is the integral of the tail from 0 to each
## level Y > 0, whose transform has one more division by s.

function [F, info, met] = cdf_total_by_laplace (options, m, y, law)
  upper = strcmp (options.tail, "upper");
  integral = strcmp (options.question, "total_excess");
  [F, err, unlisted] = sum_atoms (law, y, upper, integral);
  steps = 0;
  solve = @(part, s) transform (options, m, law, part, s);
  if (upper)
    atomic = @(s) law.atomic - solve ("atomic", s);
    whole = @(s) solve ("complement", s);
  else
    atomic = @(s) solve ("atomic", s);
    whole = @(s) solve ("whole", s);
  endif

  ## Past the end of the list, the atoms are inverted as if they were smooth.
  open = y > 0 & any (unlisted > options.tol * law.given .* y .^ integral / 4,
                      2);
  if (any (open))
    [G, bound, steps] = invert (atomic, options, law, y(open), true);
    least = F(open,:) - upper * unlisted(open,:);
    low = max (G - bound, least);
    high = min (G + bound, least + unlisted(open,:));
    F(open,:) = min (max (G, low), high);
    unlisted(open,:) = max (abs (F(open,:) - low), abs (high - F(open,:)));
  endif
  err += unlisted;

  if (law.continuous && any (y > 0))
    if (any (law.atoms(:,2) > 0) || any (law.rest + law.lost > 0))
      smooth = @(s) whole (s) - atomic (s);
    else
      smooth = @(s) whole (s) - (! upper) * law.atomic;
    endif
    [G, bound, nodes] = invert (smooth, options, law, y(y > 0), false);
    F(y > 0,:) += G;
    err(y > 0,:) += bound;
    steps += nodes;
  endif
  if (law.continuous && upper && any (y == 0))
    ## The limit of the transform keeps the digits that this difference loses.
    difference = F(1,:) + law.bounded - law.atomic;
    limit = real (whole (1e150));
    err(1,:) += 2 * law.rounding * law.bounded;
    F(1,:) = merge (abs (limit - difference) <= law.rounding * law.bounded,
                    limit, difference);
  endif
  info = struct ("method", "laplace", "certified", steps == 0, "steps", steps,
                 "error", err);
  met = ! any ((err > options.tol * law.given)(:));
endfunction

function values = transform (options, m, law, part, s)
  options.part = part;
  [re, im] = __mrm_transform__ (options, m, law.weight, [real(s), imag(s)]);
  values = complex (re, im);
endfunction

## The mass of the atoms up to each level, or beyond it.  That which is UNLISTED
## may lie on either side, and is counted as beyond.  With INTEGRAL, all three
## results are integrated from 0.
function [F, err, unlisted] = sum_atoms (law, y, upper, integral)
  if (integral)
    unlisted = law.lost .* y + law.rest .* max (y - law.reach, 0);
  else
    y *= 1 + 4 * eps;
    unlisted = law.lost + law.rest .* (y >= law.reach);
  endif
  width = y .^ integral;
  missing = law.lost + law.rest;
  F = upper * missing .* width;
  listed = zeros (size (missing));
  last = find (diff ([law.atoms(:,1); Inf]));
  first = [0; last] + 1;
  for k = 1:numel (last)
    atoms = law.atoms(first(k):last(k),:);
    start = atoms(1);
    if (upper)
      sums = flipud (cumsum ([0; flipud(atoms(:,3))]));
    else
      sums = cumsum ([0; atoms(:,3)]);
    endif
    j = 1 + lookup (atoms(:,2), y);
    if (integral)
      edge = [0; atoms(:,2)];
      area = cumsum ([0; sums(1:end-1) .* diff(edge)]);
      F(:,start) += area(j) + sums(j) .* (y - edge(j));
    else
      F(:,start) += sums(j);
    endif
    listed(start) = max (sums);
  endfor
  ## The total is known from a linear system, which shows the drift by rounding.
  ## That grows along the list.
  drift = 2 * abs (listed + missing - law.atomic);
  err = (drift .* max (F ./ max (law.atomic, realmin), upper * width)
         + law.rounding * F);
  if (integral)
    ## The places are rounded too, and so is each term of the area.
    err += eps * (2 * y .* law.atomic + 2 * sqrt (rows (law.atoms)) * F);
  endif
endfunction

## Invert the Stieltjes transform PHI at the levels Y > 0.  It may have JUMPS.
function [G, err, nodes] = invert (phi, options, law, y, jumps)
  mass = law.bounded + (law.bounded == 0);
  integral = strcmp (options.question, "total_excess");
  ## Orders are rationed by the cost of a node, and most where kinks would use
  ## them all up.
  most = min (max (4e9 / law.cost, merge (law.fixed, 400, 2 ^ 13)), 2 ^ 15);
  ration = min (max (1e9 / law.cost, 36), most / 2);
  lattice = @(y) 8.5 * y .* max ((y < 70 * law.run) / law.period,
                                 (y < 2 * law.extent) / law.spacing);
  ripple = @(y) min (3 * sqrt (law.pace * y), 3.4 * law.stages);
  rule = struct ("tol", options.tol * 0.9, "bounded", true,
                 "width", numel (mass), "most", floor (most),
                 "least", @(y) min (max (lattice (y), ripple (y)), ration),
                 "bytes", min ([options.memory / 4, 2 ^ 28]));

  ## A ripple too fine to resolve is smaller than the rise of G over its period.
  x = min (max (y, 1e-290), 1e290);
  blurred = jumps | lattice (x) > ration;
  doubt = ripple (x) > ration & ! blurred;
  probes = 0;
  if (any (doubt))
    ## The nodes damp what starts just before a level by about a thousand.
    bands = pi * [ration + 0 * x(doubt), ripple(x(doubt))] ./ x(doubt);
    [blurred(doubt), probes] = invert_hidden_ripples (@(s) phi (s) ./ mass,
                                                      7 / max (x(doubt)), bands,
                                                      options.tol / 1e3,
                                                      law.rounding + 100 * eps);
  endif
  near = x(blurred)(:) .* (1 + [-1, 1] * 8.5 / ration);
  tail = @(s) phi (s) ./ mass ./ s;
  inverse = @(x, rule) invert_euler (tail, x, rule);
  if (integral)
    inverse = @(x, rule) invert_integral (tail, x, rule);
  endif
  if (jumps)
    rule.most = ceil (ration);
  endif
  [G, err, nodes] = inverse (x, rule);
  nodes += probes;
  if (any (blurred))
    rule.most = ceil (ration);
    [H, bound, more] = inverse (near(:), rule);
    half = rows (near);
    rise = H(half+1:end,:) - H(1:half,:);
    if (integral)
      ## The second difference is the rise of the tail, times the distance.
      rise = H(half+1:end,:) + H(1:half,:) - 2 * G(blurred,:);
    endif
    err(blurred,:) += abs (rise) + bound(1:half,:) + bound(half+1:end,:);
    nodes += more;
  endif
  upper = strcmp (options.tail, "upper");
  if (integral)
    [G, err] = bound_integral (law, y, x, G, err, upper && ! law.fixed);
    return;
  endif

  ## Outside the range of the nodes, only the limit bounds G.
  limit = ((y > x) != upper) .* (law.bounded - law.atomic) ./ mass;
  if (jumps)
    limit = ((y > x) != upper) .* law.atomic ./ mass;
  endif
  err += (x != y) .* abs (G - limit);

  ## The sum magnifies the rounding of the solves.
  err = min (err + 1e4 * eps + 8 * law.rounding, 1) .* law.bounded;
  err(! isfinite (G)) = 1;
  G(! isfinite (G)) = 0;
  G .*= law.bounded;
endfunction

## Invert TAIL (s) / s.  The tolerance is relative to the larger of the result
## and the least level.  Levels go in groups, within which neither overflows.
function [G, err, nodes] = invert_integral (tail, x, rule)
  G = err = zeros (numel (x), rule.width);
  nodes = 0;
  group = floor (log (x / min (x)) / 64);
  for k = unique (group)'
    at = (group == k);
    unit = min (x(at));
    [f, bound, more] = invert_euler (@(s) tail (s) ./ (s * unit), x(at), rule);
    G(at,:) = unit * f;
    err(at,:) = unit * bound;
    nodes += more;
  endfor
endfunction

## Complete the error of an integral G that was inverted at X for the levels Y.
## It rises with a slope of at most 1, so aliasing leaves at most 4 X exp (-28).
## That and rounding are relative to X, or to the mean if it BOUNDS all terms.
function [G, err] = bound_integral (law, y, x, G, err, bounds)
  aliased = 4 * x + 0 * law.mean;
  terms = aliased / 4;
  if (bounds)
    average = law.mean ./ max (law.bounded, realmin);
    aliased = min (aliased, average);
    terms = min (terms, average);
  endif
  err += (abs (y - x) + exp (-28) * aliased
          + (1e4 * eps + 8 * law.rounding) * terms);
  err = merge (isfinite (G), min (err, y + 0 * err), y + 0 * err);
  G(! isfinite (G)) = 0;
  G = min (max (G, 0), y) .* law.bounded;
  err .*= law.bounded;
endfunction
