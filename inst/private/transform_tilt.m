## SPDX-License-Identifier: GPL-3.0-or-later

## A far tail of a PART at the row of levels Y, as in transform_invert, whose
## VALUE and ERR this improves until they satisfy ALLOWED (VALUE).
##
## The law is tilted by exp (-a Y), with a such that its mean is near the level.
## That is the saddle point, where Chernoff's bound on the tail is least.  The
## tail is a fair share of that bound, so it keeps its digits.

function [value, err, part] = transform_tilt (options, part, t, y, query, goal,
                                              value, err, allowed)
  first = part.sources{1};
  if (! first.survey.found)
    return;
  endif
  ## Measure from the end that is nearer to the mean.
  side = merge (first.survey.mean > first.range(2) / 2 && first.range(1) == 0,
                -1, 1);
  if (isempty (part.tilts))
    part.tilts = {first};
    if (side < 0)
      part.tilts = {transform_survey(transform_source (options, part, t, side,
                                                       true), goal / 16)};
    endif
  endif
  spent = @(part) sum (cellfun (@(source) source.cost, part.tilts));
  most = min (method_limits ().far_tails (first.cost),
              options.budget) + spent (part);
  [~, order] = sort (y, merge (strcmp (query.tail, "upper"), "ascend",
                               "descend"));
  for j = order
    if (err(j) <= allowed (value)(j))
      continue;
    endif
    level = transform_levels (part.tilts{1}, y(j), query);
    least = log (allowed (0 * value)(j) / part.weight);
    do
      [best, bound, tilt] = next_tilt (part.tilts, level);
      done = isempty (tilt) || bound < least || spent (part) > most;
      if (! done)
        options.budget = most - spent (part);
        part.tilts{end+1} = survey_at (options, part, t, side, tilt, goal);
      endif
    until (done)
    [other, doubt] = deal (0, exp (bound));
    if (bound >= least && best > 1 && spent (part) <= most)
      source = part.tilts{best};
      source.options.budget = source.cost + most - spent (part);
      [other, doubt, part.tilts{best}] = ...
        transform_window (source, level, goal, @(period) true, Inf);
    endif
    if (! (doubt < exp (bound)))
      [other, doubt] = deal (0, exp (bound));
    endif
    if (part.weight * doubt < err(j))
      value(j) = part.weight * max (other, 0);
      err(j) = part.weight * doubt;
    endif
  endfor
endfunction

## A tilt that overflows is as one whose transform was not found.
function source = survey_at (options, part, t, side, tilt, goal)
  source = transform_source (options, part, t, side, true, tilt);
  source.survey.found = false;
  if (abs (tilt) * max ([0; abs(source.model.impulses(:,4))]) < 300
      && source.span < 1e100)
    source.survey = [];
    source = transform_survey (source, goal / 16);
  endif
  ## Even a failure costs the time of its calls.
  source.cost += 2e7;
endfunction

## Among the TILTS so far, the BEST for the LEVEL, the logarithm of its BOUND,
## and the TILT to try next, which is empty if none could gain a factor of 10.
## That logarithm is convex in the tilt, so its tangents tell.
function [best, bound, tilt] = next_tilt (tilts, level)
  away = merge (level.upper, 1, -1);
  x = level.edge;
  ## Rows of the strength of a tilt, that logarithm, and its slope.
  table = Inf (numel (tilts), 3);
  for k = 1:numel (tilts)
    [source, survey] = deal (tilts{k}, tilts{k}.survey);
    table(k,1) = -away * source.tilt;
    if (survey.found && table(k,1) >= 0)
      table(k,2:3) = [source.log_unit + source.tilt * x + 0.01, ...
                      away * (survey.mean - x)];
    endif
  endfor
  [bound, best] = min (table(:,2));
  tilt = [];
  short = find (table(:,3) < 0);
  if (isempty (short))
    return;
  endif
  [strength, k] = max (table(short,1));
  [height, slope] = deal (table(short(k),2), table(short(k),3));
  survey = tilts{short(k)}.survey;
  ## Newton's step, bent so that it is exact for a gamma law.
  step = -slope / survey.deviation ^ 2;
  gain = -slope * step / 2;
  if (tilts{1}.range(1) == 0 && x > 0 && survey.mean > 0)
    step *= survey.mean / x;
  endif
  step = min (step, 30 / survey.deviation + 3 * strength);
  if (level.lattice)
    step = min (step, 3 + strength);
  endif

  beyond = find (table(:,1) > strength);
  if (! isempty (beyond))
    [limit, k] = min (table(beyond,1));
    width = limit - strength;
    far = table(beyond(k),:);
    meet = width;
    if (far(2) < Inf)
      meet = (height - far(2) + far(3) * width) / (far(3) - slope);
    endif
    gain = bound - (height + slope * meet);
    step = max (min (step, width / 2), width / 8);
  endif
  if (gain > log (10))
    tilt = -away * (strength + step);
  endif
endfunction
