## SPDX-License-Identifier: GPL-3.0-or-later

## Rule out ripples beyond the frequencies of a LINE of a SOURCE: peaks of the
## transform after a stretch in which it is negligible.  ORDER is the number of
## terms that covers them, and line.peaks has the indices of any further ones.
## What ROOM more nodes cannot settle goes into line.hidden.
##
## Ripples need rewards that come in nearly equal lots: impulses, or the sums of
## many stages in a row.

function [line, source, order] = transform_ripples (line, source, room)
  if (isempty (source.stages))
    source.stages = count_stages (source.model, source.entries);
  endif
  limits = method_limits ();
  ## A whole series on a lattice is summed without tapers, so it may be longer.
  room = min (room, merge (source.lattice, 20, 1)
              * limits.most_nodes - line.order);
  slight = min (room, max (limits.scan, source.cost / 4) / (source.node_cost
                                                            + 1e3));
  order = line.order;
  line.hidden = 0;
  terms = @(frequency) ceil (frequency * line.period / (2 * pi));
  if (source.lattice)
    if (line.period / 2 - order <= slight)
      order = line.period / 2 + 1;
      return;
    endif
    [line, source, settled] = probe_cycles (line, source, room);
    if (settled)
      return;
    elseif (line.period / 2 - order <= room)
      order = line.period / 2 + 1;
      return;
    endif
  elseif (isempty (source.model.impulses))
    ## Stages that are seldom passed are left out if the scan is dear.
    needed = terms (stage_frequency (line, source, source.stages));
    needed = needed(1 + (needed(1) - order > slight));
    if (needed - order <= room)
      order = max (order, needed);
      return;
    endif
  elseif (source.spacing > 0 && terms (6
                                       * pi / source.spacing) - order <= slight)
    line.recurrence = terms (2 * pi / source.spacing);
    order = max (order, 3 * line.recurrence + 2);
    return;
  endif

  ## Nothing is hidden if no peak can be much higher than what has been seen.
  seen = max (abs (line.phi(ceil (2 * order / 3):order)));
  for tried = order * 2 .^ (0:floor (log2 (1 + max (room, 0) / order)))
    [height, source] = envelope (source, line, 2 * pi * tried / line.period);
    if (tried == order)
      ## A ripple is smaller than the rise of the distribution over its period.
      longest = line.period / order;
      if (! any (source.model.reward))
        longest = min (longest, source.stages(1)
                       * max (abs (source.model.impulses(:,4))));
      endif
      hidden = height * min (1, longest / source.survey.deviation);
    endif
    if (height <= max (line.goal, 30 * seen * (tried == order)))
      order = tried;
      return;
    elseif (source.spacing > 0 && ! source.lattice
            && terms (6 * pi / source.spacing) <= min (2 * tried, order + room))
      line.recurrence = terms (2 * pi / source.spacing);
      order = max (order, 3 * line.recurrence + 2);
      return;
    elseif (! any (source.model.reward))
      break;
    endif
  endfor
  line.hidden = hidden;
endfunction

## How many stages may lie in a row: in all, and among the states that are
## entered repeatedly.  Rare shortcuts hide them from a search by distance, and
## likely detours from the run of likeliest successors, so the larger of the two
## counts is taken.
function stages = count_stages (m, entries)
  [rate, next] = max (m.Q, [], 2);
  own = (1:numel (next))';
  next(rate <= 0) = own(rate <= 0);
  depth = distances (m);
  stages = max (longest_run (next), max (depth)) * [1 1];
  rare = entries < 2;
  if (any (rare))
    next(rare) = own(rare);
    depth = depth(! rare & depth > 0);
    stages(2) = max ([longest_run(next); max(depth) - min(depth)]);
  endif
endfunction

## One more than the jumps from the likeliest start to each state, or 0.
function depth = distances (m)
  n = numel (m.reward);
  successors = (m.Q > 0)';
  depth = zeros (n, 1);
  [~, front] = max (m.initial);
  for level = 1:min (5000, 2e8 / n)
    depth(front) = level;
    [front, ~] = find (successors(:,front));
    front = unique (front(depth(front) == 0));
    if (isempty (front))
      break;
    endif
  endfor
endfunction

## Each state leads into a cycle.  Doubling the steps finds the cycles, each by
## its least member, and then the distances to them.
function stages = longest_run (next)
  n = numel (next);
  rounds = ceil (log2 (n + 1));
  least = (1:n)';
  far = next;
  for k = 1:rounds
    least = min (least, least(far));
    far = far(far);
  endfor
  cyclic = false (n, 1);
  cyclic(far) = true;
  distance = double (! cyclic);
  for k = 1:rounds
    distance += distance(next);
    next = next(next);
  endfor
  stages = max (distance + accumarray (least(cyclic), 1, [n, 1])(least(far)));
endfunction

## A lot of k stages and of the size D has a variance of at least D^2 / k.
## After N lots, the transform at the frequency w is below exp (-N (w D)^2 / (2
## k)).  That is negligible past the result, where N D^2 is the variance, or N D
## the level.
function frequency = stage_frequency (line, source, stages)
  bits = -2 * log (line.goal);
  if (line.damping == 0)
    frequency = sqrt (bits * stages) / source.survey.deviation;
  else
    m = source.model;
    earning = m.reward > 0;
    pace = max (-diag (m.Q)(earning) ./ m.reward(earning));
    frequency = min (bits / 6 * stages, sqrt (bits * pace
                                              * line.level)) / line.level;
  endif
  ## With so few stages, the transform is nowhere negligible before its peaks.
  frequency(stages < 8) = 0;
endfunction

## If payments come in cycles that pay p in all, the peaks are at the multiples
## of 2 pi / p, and as wide as the one at 0.  Cycles of different totals make
## peaks elsewhere, but those have faded once the deviation exceeds 2 p^2.
function [line, source, settled] = probe_cycles (line, source, room)
  n = line.order;
  longest = source.stages(1) * max (abs (source.model.impulses(:,4)));
  settled = longest <= room && source.survey.deviation > 2 * longest ^ 2;
  if (! settled)
    return;
  endif
  cycles = (2:longest)';
  ## A little off the centre, where a peak may vanish by symmetry.
  index = floor (line.period ./ cycles) - 1;
  cycles(index < n) = [];
  index(index < n) = [];
  [index, ~, at] = unique (index);
  d = complex (line.damping, 2 * pi * index / line.period);
  [phi, err, source] = transform_nodes (source, d, line.node_goal);
  alive = abs (phi) > err + line.goal / 8;
  cycles = cycles(alive(at));
  settled = sum (cycles) * n <= room && all (err < Inf);
  for p = cycles(1:end * settled)'
    centres = round ((1:p / 2) * line.period / p);
    line.peaks = union (line.peaks, centres + (-n:n)')(:);
  endfor
  line.peaks(line.peaks > line.period / 2) = [];
endfunction

## A bound on the transform at this frequency and beyond.  Given the jumps, a
## stay of rate q that earns r multiplies its size by q / |q + i w (r - c)|,
## where c is the rate about which the time is spent.  Killing each state at the
## rate by which that modulus exceeds q does the same.
function [height, source] = envelope (source, line, frequency)
  m = source.model;
  exits = -full (diag (m.Q));
  options = source.options;
  [options.tol, options.tilt] = deal (line.goal, 0);
  time = __mrm_likely__ (options, m, source.t);
  [rates, ~, rank] = unique (m.reward);
  [~, order] = sort (accumarray (rank, time), "descend");
  share = time ./ (exits + 1 / source.t);
  centres = unique ([rates([order(1:min (end, 3)); 1; end]);
                     (share' * m.reward) / sum(share)]);
  damping = source.tilt + line.damping;
  height = 0;
  for centre = centres'
    killed = source;
    turning = frequency * (m.reward - centre);
    killing = turning .^ 2 ./ (hypot (exits, turning) + exits + realmin);
    killed.model.reward = damping * m.reward + killing;
    killed.model.impulses(:,4) *= damping;
    killed.options.tilt = killed.tilt = 1;
    [killed.known, killed.reduced, killed.survey] = deal (zeros (0, 4), [], []);
    [phi, err, killed] = transform_nodes (killed, 0, line.goal / 4);
    source.cost = killed.cost;
    height = max (height, abs (phi) + err);
  endfor
endfunction
