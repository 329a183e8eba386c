## SPDX-License-Identifier: GPL-3.0-or-later

## The tails of a SOURCE from one Fourier series on a window around its mean.
## QUERY is that of transform_invert.  The terms needed depend on the width of
## the window and not on its place, so this suits concentrated laws.
##
## Mass outside the window is folded into it.  The window is doubled until there
## is none, or until it is wider than WIDEST; ERR is then Inf.  Only the levels
## that are marked in FIRM make the series longer.

function [value, err, source] = transform_window (source, query, goal, firm,
                                                  widest)
  survey = source.survey;
  deviations = sqrt (2 * max (log (survey.mass / goal), 8));
  line = source.window;
  if (isempty (line))
    line = place (source, (2.2 * deviations + 2) * survey.deviation, goal,
                  query.excess);
  endif
  while (true)
    order = min (1.15 * deviations * line.period / (2 * pi * survey.deviation),
                 64);
    last = line.period > min (widest, 8 * source.span);
    judge = @(line) sum_up (line, source, query, firm (line.period), last);
    [line, source, value, err, ...
     outside] = transform_line (line, source, max (order, 12), judge);
    if (outside <= goal / 4 || last || source.cost > source.options.budget
        || any (line.err == Inf))
      break;
    endif
    line = place (source, 2 * line.period, goal, query.excess);
  endwhile
  line.holds = outside <= goal / 4;
  source.window = line;
  err += line.hidden * merge (query.excess, survey.deviation, 1);
  scale = exp (min (source.log_unit + source.tilt * query.edge', 700));
  value .*= scale;
  err .*= scale;
endfunction

## A margin keeps the corner at an end of the range away from the window's edge.
## Probabilities on the whole range need no edge: the mean fixes their constant.
function line = place (source, period, goal, excess)
  range = source.range;
  whole = period > diff (range) * 2 / 3;
  edgeless = whole && ! excess && source.tilt == 0;
  period = merge (whole, diff (range) * merge (edgeless, 1, 4 / 3), period);
  margin = period / 8 * ! edgeless;
  if (source.lattice)
    period = 2 * ceil (period / 2 + 2 * isempty (source.window));
    margin = 0.5;
  endif
  low = source.survey.mean - period / 2;
  low = max (min (low, range(2) + margin - period), range(1) - margin);
  low = merge (source.lattice, floor (low) + 0.5, low);
  ## The survey's ladder, up to half the lowest frequency of the series.
  probes = 8 .^ (0:log (period ^ -1 * 2
                        * source.span) / log (8))' / source.span;
  probes = [probes; 2.9 / period](1:end * ! whole);
  line = struct ("damping", 0, "period", period, "low", low, "probes", probes,
                 "open", [low > range(1), low + period < range(2)] & ! whole,
                 "goal", goal, "node_goal", goal / 8, "holds", false,
                 "edgeless", edgeless);
endfunction

## The LAST window is finished even if a little mass lies outside it.  One that
## is left unfinished may hide ripples of any size.
function [verdict, value, err, outside] = sum_up (line, source, query, firm,
                                                  last)
  edges = line.low + [0, line.period];
  query.tilt = source.tilt;
  within = query;
  within.edge = min (max (query.edge, edges(1)), edges(2));
  kernel = @(k) transform_kernel (source.tilt + line.d, pick (within, k),
                                  edges(1 + query.upper));
  survey = source.survey;
  if (line.edgeless)
    side = merge (query.upper, -1, 1);
    centred = within.edge - survey.moment / survey.mass;
    kernel = @(k) [line.period / 2 + side * centred(k)
                   side * transform_kernel(line.d(2:end), pick (within, k),
                                           -Inf)];
  endif
  unit = merge (query.excess, line.period, 1);
  [value, truncation, noise] = transform_series (line, kernel, numel (query.x),
                                                 line.goal * unit / 4);
  noise += line.edgeless * survey.moment_error / line.period;
  [outside, doubt, moment] = mass_outside (line, edges, source);
  err = truncation + noise + (outside + doubt) * unit + query.excess * moment;
  ## Under a tilt, what lies between the level and the window is magnified.
  passed = (query.edge - within.edge)' * source.tilt;
  err(passed > 0) = Inf;
  value(passed < 0) = 0;
  outside *= outside > max (line.goal / 4, doubt);
  if (outside > 30 * line.goal * last)
    verdict = "stop";
    err(:) = Inf;
  else
    more = any (truncation(firm) > max (line.goal * unit / 2, noise(firm)));
    verdict = merge (more || doubt > max (line.goal / 2, 30 * max (line.err)),
                     "more", "done");
  endif
endfunction

function query = pick (query, k)
  query.x = query.x(k);
  query.edge = query.edge(k);
endfunction

## A tail that runs out of the window shows in its outer 24th.  A lump further
## off shows at the probes, which lie between the frequencies of the series, and
## at which it has another phase than its folded image.  DOUBT is the error of
## these measures, and MOMENT about what the lumps add to an excess.
function [outside, doubt, moment] = mass_outside (line, edges, source)
  outside = doubt = moment = 0;
  if (isempty (line.probes))
    return;
  endif
  guard = merge (line.lattice, ceil (line.period / 24), line.period / 24);
  start = @(x) struct ("excess", false, "lattice", line.lattice, "tilt", 0,
                       "x", x, "edge", x);
  over = @(s, from, to) transform_kernel (s, start (from), to);
  ## exp (-i w x) about the centre, as a cosine and a sine.
  centre = sum (edges) / 2;
  w = line.probes';
  rising = over ((line.d + 1i * w)(:), edges(1) - centre, edges(2) - centre);
  falling = over ((line.d - 1i * w)(:), edges(1) - centre, edges(2) - centre);
  waves = reshape ([rising + falling, (rising - falling) / 1i] / 2, [], 2
                   * numel (w));
  K = [over(line.d, edges(1), edges(1) + guard) * line.open(1), ...
       over(line.d, edges(2) - guard, edges(2)) * line.open(2), ...
       waves .* exp(line.d * centre)];
  [sums, truncation, noise] = transform_series (line, @(k) K(:,k), columns (K));
  seen = line.probed(:,1) .* exp (1i * w' * centre);
  misfit = abs (sums - [0; 0; real(seen); -imag(seen)]);
  errors = truncation + noise + [0; 0; real(line.probed([1:end, 1:end],2))] ...
           + eps * abs (centre) * [0, 0, w, w]';
  outside = 2 * max (max (misfit - errors), 0);
  doubt = max (min (misfit + errors, 2 * errors));
  moment = 2 * max ((misfit + errors)(3:end) ./ [w, w]');
endfunction
