## SPDX-License-Identifier: GPL-3.0-or-later

## As quantile_by_bernstein, by a search on the inverted transform.  Each side
## of the median is searched in its own tail, so that far quantiles keep their
## digits.

function [y, info, met] = quantile_by_transform (options, m, t, p)
  ## A search needs the given tolerance only, not the one for a whole curve.
  options.tol = options.tol_in_probability;
  support = __mrm_support__ (options, m);
  found = containers.Map ({"doubt", "work"}, {0, []});
  solve = @(options, m, t) at_time (options, m, t, p, support, found);
  [y, info] = transform_each_time (solve, options, m, t, zeros (size (p)));
  info.doubt = found("doubt");
  met = info.doubt <= options.tol;
  info = transform_give_up (options, info, info.doubt);
endfunction

## SUPPORT has the rates at the ends of the range, above whether they are exact.
function [y, err, work] = at_time (options, m, t, p, support, found)
  range = t * support(1,:);
  y = range(1 + (p' > 0.5));
  err = merge (support(2,1 + (p' > 0.5)) != 0, 0, Inf);
  inner = p > 0 & p < 1;
  ## Each scale of levels has nodes of its own.  So if those are cheap, a rough
  ## search comes first, with few nodes, and leaves the fine one a single scale.
  rough = 0.03 * min ([p(inner); 1 - p(inner); 0.1]);
  first = [];
  for tol = [rough(rough > 1e4 * options.tol), options.tol]
    found("work") = [];
    [y(inner), err(inner), miss] = search (setfield (options, "tol", tol), m, t,
                                           p(inner), range, first, found);
    first = y(inner)' + [-1, 1] .* min (err(inner), abs (y(inner)) / 8)';
  endfor
  found("doubt") = max ([found("doubt"); miss]);
  work = found("work");
endfunction

## FIRST is empty, or has a row of levels to begin with for each of P.
function [y, err, miss] = search (options, m, t, p, range, first, found)
  [~, ~, work] = transform_tails (options, m, t, zeros (0, 1), false, @(F) F,
                                  []);
  found("work") = work;
  [centre, scale, jumps] = locate (work.law);
  if (isempty (first))
    first = centre + scale * sqrt (2) * erfinv (max (2 * p - 1,
                                                     eps - 1)) * [1, 1.5];
  endif
  y = err = miss = zeros (size (p));
  for upper = [false, true]
    own = find ((p > 0.5) == upper);
    if (! isempty (own))
      ## Minus the upper tail rises as the distribution does.
      aim = p(own) - upper;
      options.tail = merge (upper, "upper", "lower");
      cdf = @(y) evaluate (options, m, t, y, aim, found);
      [y(own), err(own), miss(own)] = ...
        quantile_search (cdf, aim, range, jumps, scale,
                         min (options.tol, 1e-6 * min (abs (aim))),
                         first(own,:)(:));
    endif
  endfor
endfunction

## A level far from every AIM needs few digits.
function [F, err, work] = evaluate (options, m, t, y, aim, found)
  rough = options.tol > options.tol_in_probability;
  needed = merge (options.default_tol && ! rough, 1e-6, 0.1) * abs (aim');
  allowed = @(F) min (max (needed, abs (F - abs (aim')) / 4), [], 2);
  [F, err, work] = transform_tails (options, m, t, y, false, allowed,
                                    found("work"));
  found("work") = work;
  F *= sign (aim(1));
  work = [];
endfunction

## The mean and deviation of the heaviest part, and the places of the likely
## atoms.
function [centre, scale, jumps] = locate (law)
  jumps = law.atoms(:,1);
  [heaviest, k] = max ([law.atoms(:,2) / 1e6; 0]);
  centre = [jumps; 0](k);
  scale = max (abs (centre), 1e-100);
  for part = law.parts
    source = part{1}.sources{1};
    survey = source.survey;
    if (source.span == 0)
      jumps(end+1,1) = source.origin;
    elseif (source.lattice)
      reach = min (ceil (40 * survey.deviation) + 100, 1e5);
      jumps = [jumps; source.origin + source.unit * (round (survey.mean)
                                                     + (-reach:reach)')];
    endif
    mass = part{1}.weight * survey.mass * merge (source.span > 0, 1, 1e-6);
    if (mass > heaviest)
      heaviest = mass;
      centre = source.origin + source.unit * survey.mean;
      scale = max (source.unit * survey.deviation, 1e-15 * abs (centre)
                   + 1e-100);
    endif
  endfor
endfunction
