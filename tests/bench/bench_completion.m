## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_moments against mrm_moments, and against an Octave script.

function met = bench_completion (scale)
  side = round (100 * cbrt (scale));
  m = grid_model (side);
  m.reward += 1;
  options = {"threads", 2, "method", "uniformization", "progress", false};
  dual = mrm_model (diag (1 ./ m.reward) * m.Q, 1 ./ m.reward,
                    "initial", m.initial);
  calls = {@() nthargout(2, @mrm_completion_moments, m, 200, 4, options{:}), ...
           @() nthargout(2, @mrm_moments, dual, 200, 4, options{:})};
  [seconds, info] = best_times (calls);
  step = seconds ./ [info{1}.steps, info{2}.steps];
  met(1) = report_ratio ("all states earn: cost of a step", step(1) / step(2),
                         "<=", 1.2, "%.3g ms, mrm_moments %.3g ms", 1e3 * step);

  ## Every tenth plane of the cube earns nothing.
  bytes = [];
  for edge = [round(side / cbrt (8)), side]
    m = grid_model (edge);
    plane = floor ((0:edge^3-1)' / edge^2);
    m.reward = (m.reward + 1) .* (mod (plane, 10) != 5);
    solver = @() mrm_completion_moments (m, 100, 4, options{:});
    [~, info] = solver ();
    bytes(end+1,:) = [info.memory, sizeof(m.Q)];
  endfor
  [seconds, C] = best_times ({@() plain_completion(m, 100, 4), solver});
  assert (C{2}, C{1}, -1e-9);
  met(2) = report_ratio ("a tenth earn nothing, 4 moments",
                         seconds(1) / seconds(2), ">=", 4,
                         "%d states: script %.3g s, solver %.3g s",
                         rows (m.Q), seconds);
  share = bytes(:,1) ./ bytes(:,2);
  met(3) = report_ratio ("memory over the model's, at 8 times the size",
                         share(2) / share(1), "<=", 1.5,
                         "%.3g MB and %.3g MB", bytes(:,1) / 1e6);
endfunction

## The same recursion with a stored LU.  Transposed products are Octave's
## fastest.
function C = plain_completion (m, w, k)
  on = m.reward > 0;
  r = m.reward(on);
  z = max (-diag (m.Q)(on) ./ r);
  d = 1 ./ (z * r);
  P1 = (speye (nnz (on)) + diag (d) * m.Q(on,on))';
  P2 = (diag (d) * m.Q(on,! on))';
  Q3 = m.Q(! on,on)';
  [L, U, p, q] = lu (-m.Q(! on,! on));
  V = repmat ({zeros(size (r))}, 1, k);
  Z = cell (1, k);
  C = zeros (1, k);
  start = {m.initial(on), m.initial(! on)};
  for i = 0:ceil (z * w + 7 * sqrt (z * w) + k)
    weight = exp (i * log (z * w) - z * w - gammaln (i + 1));
    below = 1;
    for j = 1:k
      below = Z{j} = q * (U \ (L \ (p * (Q3' * V{j} + below))));
      C(j) += weight * (start{1} * V{j} + start{2} * Z{j});
    endfor
    for j = k:-1:2
      V{j} = P1' * V{j} + P2' * Z{j} + d .* V{j-1};
    endfor
    V{1} = P1' * V{1} + P2' * Z{1} + d;
  endfor
  C .*= factorial (1:k);
endfunction
