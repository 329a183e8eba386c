## SPDX-License-Identifier: GPL-3.0-or-later

## The tails of a SOURCE that starts at 0, from damped Fourier series.  QUERY is
## that of transform_invert.  Levels within a factor of 3 share a series, whose
## period is in proportion to them.  So this suits levels near the end of the
## range, and laws with long tails.
##
## With the damping a and the period T, a series sums to the lower tail at the
## level x, plus exp (-k a T) times that at x + k T for each k > 0.

function [value, err, source] = transform_ends (source, query, goal)
  survey = query.survey;
  decay = log (8 * max (survey.mass / goal, 100));
  ## The series magnifies the errors of its nodes by exp (a x).
  gain = merge (source.stepped, min (6, decay / 2), 4);
  node_goal = goal / (2 * exp (gain));
  ## Nodes for yet smaller levels would drown the rates in rounding.  Those
  ## levels are raised, and their lower tail is at most what is then found.
  per_stay = source.model.reward ./ abs (full (diag (source.model.Q)));
  least = 1e-12 * min ([source.span; per_stay(per_stay > 0)]);
  raised = query.edge < least;
  query.x(raised) = query.edge(raised) = least;
  scales = ceil (log (max (query.edge, source.lattice)) / log (3));
  groups = unique (scales);
  periods = 3 .^ groups * decay / gain;
  periods = merge (source.lattice, 2 * ceil (periods / 2), periods);
  if (isempty (source.survey))
    source.survey = survey;
    if (source.options.relative)
      [~, ~, source] = transform_nodes (source, 0, node_goal);
    endif
  endif
  ## One basis serves seven scales.  With more, the rounding of the smallest
  ## would spoil the largest.
  bands = floor ((groups(end) - groups) / 7);

  value = err = zeros (numel (query.x), 1);
  for g = numel (groups):-1:1
    source.coming = (decay + 2i * pi
                     * [0; 10; 40; 150]) ./ periods(bands == bands(g));
    own = find (scales == groups(g));
    period = periods(g);
    slot = numel (source.lines) + 1;
    line = struct ("damping", decay / period, "period", period, "probes",
                   zeros (0, 1),
                   "goal", goal / exp (gain), "node_goal", node_goal);
    for k = 1:numel (source.lines)
      if (source.lines{k}.period == period)
        [line, slot] = deal (source.lines{k}, k);
      endif
    endfor
    line.level = max (query.edge(own));
    ## Steps are dear, so they begin with fewer terms than a corner at 0 needs.
    order = 0.36 * (decay + gain) * period / min (query.edge(own));
    order = merge (source.stepped, 16, order);
    judge = @(line) sum_up (line, query, own, goal);
    [line, source, value(own), err(own)] = ...
      transform_line (line, source, order, judge);
    source.lines{slot} = line;
    err(own) += line.hidden * exp (gain) * merge (query.excess, period, 1);
  endfor

  ## Past the level, the lower tail is nearly the whole.
  q = exp (-decay);
  x = query.x';
  period = periods(lookup (groups, scales))(:);
  if (query.excess)
    whole = survey.mass * x - survey.moment;
    doubt = survey.mass_error * x + survey.moment_error;
    value -= q * (whole + survey.mass * period);
    err += 2 * q * abs (survey.moment) + 4 * q ^ 2 * survey.mass * period;
    upper = value - whole;
  else
    doubt = survey.mass_error;
    value -= q * survey.mass;
    upper = survey.mass - value;
    err += q * max (upper + err, 2 * q * survey.mass);
  endif
  err += raised' .* merge (query.excess, least * survey.mass, abs (value));
  if (query.upper)
    value = upper;
    err += doubt;
  endif
  value *= exp (source.log_unit);
  err *= exp (source.log_unit);
endfunction

function [verdict, value, err] = sum_up (line, query, own, goal)
  query.tilt = 0;
  at = @(k) setfield (setfield (query, "x", query.x(own(k))), "edge",
                      query.edge(own(k)));
  allowed = goal / 2 * merge (query.excess, line.period, 1);
  [value, truncation, noise] = ...
    transform_series (line, @(k) transform_kernel (line.d, at (k), -Inf),
                      numel (own), allowed / 2);
  err = truncation + noise;
  verdict = merge (any (truncation > max (allowed, noise)), "more", "done");
endfunction
