## SPDX-License-Identifier: GPL-3.0-or-later

## The "cdf" of mrm_plot: the handles of a line for each time, then the bands.

function h = plot_cdf (m, t, varargin)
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
  args = [{"tol", 1e-4}, varargin];
  jumps = arrayfun (@(t) likely_jumps (m, t, args), t, "UniformOutput", false);
  jumps = vertcat (jumps{:});
  if (isempty (y))
    y = choose_levels (m, t, args);
  endif
  jumps = jumps(jumps >= min (y) & jumps <= max (y));
  y = unique ([y; jumps; jumps - 64 * eps(jumps)]);
  [F, info] = plot_call (@mrm_cdf, m, t, y, args{:});

  names = arrayfun (@(t) sprintf ("t = %g", t), t, "UniformOutput", false);
  names(t == Inf) = {"until absorption"};
  curves = plot_curves (y, F', names);
  ax = gca ();
  low = max (F - info.error, 0)';
  high = min (F + info.error, 1)';
  bands = zeros (size (curves));
  for i = 1:numel (t)
    bands(i) = patch (ax, [y; flipud(y)], [low(:,i); flipud(high(:,i))],
                      0.75 + 0.25 * get (curves(i), "color"),
                      "edgecolor", "none");
  endfor
  ## The last child is drawn first, so the bands hide no curve.
  set (ax, "children", circshift (get (ax, "children"), -numel (t)),
       "layer", "top", "ylim", [0 1]);
  if (y(end) > y(1))
    set (ax, "xlim", y([1 end]));
  endif
  upper = any (strcmpi (args(1:2:end), "tail")
               & strcmpi (args(2:2:end), "upper"));
  xlabel (ax, "reward y");
  ylabel (ax, merge (upper, "P(Y > y)", "P(Y \\leq y)"));
  if (numel (t) > 1)
    legend (ax, curves, names, "location",
            merge (upper, "northeast", "southeast"));
  endif
  h = [curves; bands];
endfunction

## From 0, or from the lowest values if they are negative, to the highest.
function y = choose_levels (m, t, args)
  args = reshape (args, 2, []);
  args(:,ismember (lower (args(1,:)), {"tail", "final", "tol"})) = [];
  warning ("off", "mrm:accuracy", "local");
  ends = plot_call (@mrm_quantile, m, t, [0.002 0.995], args{:},
                    "given", "finite", "tol", 1e-4);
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
