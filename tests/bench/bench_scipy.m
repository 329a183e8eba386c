## SPDX-License-Identifier: GPL-3.0-or-later

## SciPy's expm_multiply on the block matrix of the moments, against ours at a
## tolerance near the full precision that it aims for.

function met = bench_scipy (scale)
  met = [];
  if (! run_peer ("scipy"))
    return;
  endif
  cases = peer_models (scale);
  orders = [ones(size (cases)), 6];
  cases(end+1) = cases(end);
  for i = 1:numel (cases)
    [c, k] = deal (cases(i), orders(i));
    [scipy, values] = run_peer ("scipy", @(file) save_blocks (file, c, k), c.t);
    [seconds, M] = best_times ({@() mrm_moments(c.m, c.t, k, "tol", 1e-12,
                                                "threads", 2, "progress", false,
                                                "method", "uniformization")});
    assert (values, M{1}, -1e-8);
    met(i) = report_ratio (sprintf ("%s, order %d", c.name, k), scipy / seconds,
                           ">=", 1,
                           "SciPy %.3g s, ours %.3g s; they differ by %.0e",
                           scipy, seconds, max (abs (values ./ M{1} - 1)));
  endfor
endfunction

## Rewards in a large unit keep the norm, and so SciPy's steps, at their least.
function save_blocks (file, c, k)
  m = c.m;
  unit = c.t * max ([abs(m.reward); abs(prod(m.impulses(:,3:4), 2))]);
  m.reward /= unit;
  m.impulses(:,4) /= unit;
  G = block_generator (m, k);
  x = [ones(rows (m.Q), 1); zeros(rows (m.Q) * k, 1)];
  readout = kron ([zeros(k, 1), diag(factorial (1:k) .* unit .^ (1:k))],
                  sparse (m.initial));
  save ("-v6", file, "G", "x", "readout");
endfunction
