## SPDX-License-Identifier: GPL-3.0-or-later

## The "cdf" of mrm_plot or, if LOGARITHMIC, its "tail": the handles of a line
## for each time, then the bands.

function h = plot_cdf (logarithmic, m, t, varargin)
  t = check_times ("mrm_plot", "T", t);
  if (isempty (t))
    error ("mrm:argument", "mrm_plot: T must be one or more times");
  endif
  y = [];
  if (! isempty (varargin) && ! ischar (varargin{1}))
    y = check_vector ("mrm_plot", "Y", varargin{1});
    varargin(1) = [];
    if (isempty (y) || any (isinf (y)))
      error ("mrm:argument", "mrm_plot: Y must be one or more finite levels");
    endif
  endif
  ## The eye needs few digits, and the band shows what is missed.
  args = [merge(logarithmic, {"tol", 1e-10, "tail", "upper"},
                {"tol", 1e-4, "tail", "lower"}), varargin];
  upper = strcmpi (args{min(2 * find (strcmpi (args(1:2:end), "tail"), 1,
                                      "last"), end)}, "upper");
  jumps = arrayfun (@(t) likely_jumps (m, t, args), t, "UniformOutput", false);
  jumps = vertcat (jumps{:});
  if (isempty (y))
    beyond = merge (logarithmic & [! upper, upper], 1e-6, [0.002 0.005]);
    y = choose_levels (m, t, args, abs ([0 1] - beyond));
  endif
  jumps = jumps(jumps >= min (y) & jumps <= max (y));
  y = unique ([y; jumps; jumps - 64 * eps(jumps)]);
  [F, info] = plot_call (@mrm_cdf, m, t, y, args{:});

  names = arrayfun (@(t) sprintf ("t = %g", t), t, "UniformOutput", false);
  names(t == Inf) = {"until absorption"};
  ## A logarithmic axis ends where the digits do.
  least = 0;
  if (logarithmic)
    least = 10 ^ floor (log10 (min ([F(F > info.error)(:); 0.1])));
  endif
  curves = plot_curves (y, max (F, least)', names);
  bands = zeros (size (curves));
  for i = 1:numel (t)
    bands(i) = plot_shade (y, max (F(i,:) - info.error(i,:), least)',
                           min (max (F(i,:) + info.error(i,:), least), 1)',
                           curves(i), 0.25);
  endfor
  ax = gca ();
  set (ax, "ylim", [least, 1], "yscale", merge (logarithmic, "log", "linear"));
  if (y(end) > y(1))
    set (ax, "xlim", y([1 end]));
  endif
  xlabel (ax, "reward y");
  ylabel (ax, merge (upper, "P(Y > y)", "P(Y \\leq y)"));
  if (numel (t) > 1)
    legend (ax, curves, names, "location",
            merge (upper, "northeast", "southeast"));
  endif
  h = [curves; bands];
endfunction

## From 0, or from the lowest values if they are negative, to the highest.
function y = choose_levels (m, t, args, p)
  args = reshape (args, 2, []);
  args(:,ismember (lower (args(1,:)), {"tail", "final", "tol"})) = [];
  warning ("off", "mrm:accuracy", "local");
  ends = plot_call (@mrm_quantile, m, t, p, args{:},
                    "given", "finite", "tol", min ([p, 1 - p]) / 20);
  low = min ([ends(:); 0]);
  high = max ([ends(:); 0]);
  margin = merge (high > low, (high - low) / 20, 1);
  y = linspace (low - margin * (low < 0), high + margin, 201)';
endfunction

## The heaviest atoms.  If the method lists none, those of a stay at one rate.
function jumps = likely_jumps (m, t, args)
  most = 500;
  [~, info] = plot_call (@mrm_cdf, m, t, [], args{:});
  if (isfield (info, "atoms"))
    [~, order] = sort (info.atoms(:,2), "descend");
    jumps = info.atoms(order(1:min (end, most)),1);
  else
    jumps = unique (m.reward)(1:min (end, most)) * t;
  endif
endfunction
