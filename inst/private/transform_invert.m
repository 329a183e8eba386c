## SPDX-License-Identifier: GPL-3.0-or-later

## A tail of one PART from transform_parts at the row of levels Y, as a column:
## its mass, or for QUERY.excess its expected excess.  QUERY.upper says which
## tail.  The error aims at GOAL, as a share of the part's mass if
## PART.relative.  The part keeps its sources for later calls.

function [value, err, part] = transform_invert (options, part, t, y, query,
                                                goal)
  part = transform_open (options, part, t, goal);
  source = part.sources{1};
  survey = source.survey;
  query = transform_levels (source, y, query);
  [x, edge, range] = deal (query.x', query.edge', source.range);

  ## Outside the range, the tail is all or nothing.
  below = edge < range(1) | (edge == range(1) & source.span > 0);
  inside = ! below & edge < range(2);
  whole = ! inside & below == query.upper;
  if (query.excess)
    value = abs (survey.moment - survey.mass * x);
    err = survey.moment_error + survey.mass_error * abs (x);
  else
    value = survey.mass + 0 * inside;
    err = survey.mass_error + 0 * inside;
  endif
  value = merge (whole, value, 0) * exp (source.log_unit);
  err = merge (whole, err, 0) * exp (source.log_unit);
  if (! survey.found || (part.relative && source.log_unit > log (0.05)))
    ## The mass cannot be placed; or it is so large that only a tilt gains
    ## digits.
    err(inside) = (survey.mass + survey.mass_error) * exp (source.log_unit) ...
                  * merge (query.excess, source.span + abs (x(inside)), 1);
  elseif (any (inside))
    [value(inside), err(inside), part] = by_series (options, part, t, y(inside),
                                                    query, goal);
  endif
  scale = part.weight * merge (query.excess, abs (source.unit), 1);
  err(isnan (err) | isnan (value)) = Inf;
  value = max (value, 0) * scale;
  err *= scale;
endfunction

## One window serves a law that fills its range, or that is concentrated.
## Levels that it cannot serve are measured from the nearer end.
function [value, err, part] = by_series (options, part, t, y, query, goal)
  source = part.sources{1};
  survey = source.survey;
  range = source.range;
  query = transform_levels (source, y, query);
  [distance, nearer] = min (abs (query.edge - range'), [], 1);
  value = zeros (numel (y), 1);
  err = Inf (size (value));
  spread = 25 * survey.deviation > diff (range);
  apart = min (abs (survey.mean - range)) > 3 * survey.deviation;
  if (spread || apart || source.lattice)
    firm = @(period) distance > period / 40 | source.lattice;
    [value, err, part.sources{1}] = transform_window (source, query, goal, firm,
                                                      10 * max (distance));
  endif

  allowed = goal * exp (source.log_unit);
  if (query.excess)
    allowed *= source.span;
  endif
  for side = 1:2
    own = find (err' > allowed & nearer == side & distance < Inf);
    window = part.sources{1}.window;
    if (! isempty (window) && window.holds)
      own = own(distance(own) <= window.period / 40);
    endif
    if (isempty (own))
      continue;
    endif
    if (numel (part.sources) < side)
      part.sources{side} = transform_source (options, part, t, -1,
                                             part.relative);
      part.sources{side}.stepped = part.sources{1}.stepped;
    endif
    source = part.sources{side};
    near = transform_levels (source, y(own), query);
    near.survey = survey;
    if (side == 2)
      ## The mirror image: its origin is the top of the first source.
      top = abs ((source.origin - part.sources{1}.origin) / source.unit);
      near.survey.mean = top - survey.mean;
      near.survey.moment = top * survey.mass - survey.moment;
      near.survey.moment_error += top * survey.mass_error;
    endif
    [other, doubt, part.sources{side}] = transform_ends (source, near, goal);
    better = doubt < err(own);
    value(own(better)) = other(better);
    err(own(better)) = doubt(better);
  endfor
endfunction
