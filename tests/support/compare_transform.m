## SPDX-License-Identifier: GPL-3.0-or-later

## The SEEDS for which "transform" differs from "bernstein" by more than their
## errors, on a random question about a random model: rates, counts or both, of
## any sign, reducible or not.  Three of the levels lie on likely corners and
## atoms.

function failed = compare_transform (seeds)
  warning ("off", "mrm:accuracy", "local");
  saved = rand ("state");
  restore = onCleanup (@() rand ("state", saved));
  failed = zeros (1, 0);
  for seed = seeds
    rand ("state", seed);
    kind = mod (seed, 5);
    paying = kind >= 3;
    n = 2 + randi (merge (rand () < 0.9 || paying, 8, 40));
    features = {"signed", "reducible", "impulses"}([rand(1, 2) < 0.35, paying]);
    [m, T] = random_model (seed, n, features{:});
    T(:,3) .*= 10 .^ (-3 * rand (rows (T), 1) .^ 3 * (rand () < 0.5));
    T(:,4) = round (T(:,4) * randi (3)) * [1 0.1 0.25](randi (3));
    r = m.reward;
    r = {r, round(2 * r), r > 0.8, 0 * r + (rand () < 0.3), round(2
                                                                  * r)}{kind+1};
    m = mrm_transitions (T, r, "initial",
                         merge (rand () < 0.5, m.initial, (1:n) == randi (n)));
    t = 10 ^ (merge (kind == 4, 1.5, 2.5) * rand () - 0.5);
    M = mrm_moments (m, t, 2, "type", "central");
    y = [M(1) + 1.5 * sqrt(M(2)) * tan(2.4 * rand (1, 6) - 1.2), 0, ...
         t * r(randi (n)), round(M(1))];
    how = {"tail", merge(rand () < 0.5, "upper", "lower"), ...
           "final", rand(n, 1) < merge(rand () < 0.3, 0.5, 1)};
    solve = merge (rand () < 0.25, @mrm_excess, @mrm_cdf);
    [G, proven] = solve (m, t, y, how{:}, "method", "bernstein", "tol", 1e-12);
    [F, info] = solve (m, t, y, how{:}, "method", "transform",
                       "tol", 10 ^ -(1 + 3 * randi (3)));
    if (! all (abs (F - G) <= info.error + proven.error))
      failed(end+1) = seed;
    endif
  endfor
endfunction
