## SPDX-License-Identifier: GPL-3.0-or-later

## The results of cdf_total_by_phases, for any laws: listed atoms, plus the
## inverted transform of the rest.  docs/inversion.md has the reasons for the
## constants.

function [F, info, met] = cdf_total_by_laplace (options, m, y, law)
  upper = strcmp (options.tail, "upper");
  [F, err, unlisted] = sum_atoms (law, y, upper);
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
  open = y > 0 & any (unlisted > options.tol * law.given / 4, 2);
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
## may lie on either side, and is counted as beyond.
function [F, err, unlisted] = sum_atoms (law, y, upper)
  y *= 1 + 4 * eps;
  unlisted = law.lost + law.rest .* (y >= law.reach);
  missing = law.lost + law.rest;
  F = zeros (size (unlisted)) + upper * missing;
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
    F(:,start) += sums(1 + lookup (atoms(:,2), y));
    listed(start) = max (sums);
  endfor
  ## The total is known from a linear system, which shows the drift by rounding.
  ## That grows along the list.
  drift = 2 * abs (listed + missing - law.atomic);
  err = drift .* max (F ./ max (law.atomic, realmin), upper) + law.rounding * F;
endfunction

## Invert the Stieltjes transform PHI at the levels Y > 0.  It may have JUMPS.
function [G, err, nodes] = invert (phi, options, law, y, jumps)
  mass = law.bounded + (law.bounded == 0);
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
  inverse = @(x, rule) invert_euler (@(s) phi (s) ./ mass ./ s, x, rule);
  if (jumps)
    rule.most = ceil (ration);
  endif
  [G, err, nodes] = inverse (x, rule);
  nodes += probes;
  if (any (blurred))
    rule.most = ceil (ration);
    [H, bound, more] = inverse (near(:), rule);
    half = rows (near);
    err(blurred,:) += abs (H(1:half,:) - H(half+1:end,:)) ...
                      + bound(1:half,:) + bound(half+1:end,:);
    nodes += more;
  endif
  ## Outside the range of the nodes, only the limit bounds G.
  upper = strcmp (options.tail, "upper");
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
