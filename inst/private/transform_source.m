## SPDX-License-Identifier: GPL-3.0-or-later

## The transform of a PART from transform_parts, as a struct that gathers what
## is known of it.  It is that of X = (Y(T) - origin) / unit, whose reward rates
## start at 0: from the lowest rate if SIDE is 1, and down from the highest if
## it is -1.  X is a whole number if `lattice`, and lies in `range`.
##
## Its nodes are TILT + d, for a d that lengthens no entry of the matrix.  If
## RELATIVE, values and errors are shares of the transform at TILT, whose
## logarithm is `log_unit`.

function source = transform_source (options, part, t, side, relative, tilt = 0)
  m = part.model;
  base = side * min (side * m.reward);
  m.reward = side * (m.reward - base);
  amounts = m.impulses(:,4);
  spacing = lattice_spacing (unique (abs (amounts)));
  lattice = spacing > 0 && ! any (m.reward);
  unit = side * merge (lattice, spacing, 1);
  amounts /= unit;
  m.impulses(:,4) = amounts = merge (lattice, round (amounts), amounts);

  ## |X| is below `span` but for a negligible chance.
  top = t * max (m.reward);
  span = top;
  if (! isempty (amounts))
    paces = accumarray (m.impulses(:,1),
                        m.impulses(:,3) .* max (exp (-tilt * amounts), 1));
    jumps = t * max (paces);
    span += max (abs (amounts)) * (jumps + 8 * sqrt (jumps) + 20);
  endif
  if (tilt == 0 && ! (span < 1e100))
    error ("mrm:limit", ["%s: the transform of the reward overflows; ", ...
                         "use other units"], options.caller);
  endif
  range = [merge(any (amounts < 0), -Inf, 0), ...
           merge(any (amounts > 0), Inf, top)];

  options.final = part.final;
  options.relative = relative;
  options.tilt = tilt;
  source = struct ("options", options, "model", m, "entries", part.entries,
                   "t", t, "origin", base * t, "unit", unit,
                   "lattice", lattice, "spacing", spacing / abs (unit),
                   "range", range, "span", span, "tilt", tilt,
                   "log_unit", merge (relative, NaN, 0), "known", zeros (0, 4),
                   "reduced", [], "stepped", false, "node_cost", 0, "cost", 0,
                   "steps", 0, "memory", 0, "stages", [], "survey", [],
                   "window", [], "lines", {{}}, "coming", [], "refused", 0,
                   "expected", 0);
endfunction

## The largest number of which all AMOUNTS, which ascend, are whole multiples up
## to their rounding; or 0 if there is none within a million of the largest.
function spacing = lattice_spacing (amounts)
  spacing = min ([amounts; Inf]);
  while (spacing < Inf && spacing > 1e-6 * amounts(end))
    ratios = amounts / spacing;
    odd = ratios(find (abs (ratios - round (ratios)) > 4 * eps * ratios, 1));
    if (isempty (odd))
      return;
    endif
    [~, parts] = rat (odd, 4 * eps * odd);
    spacing = amounts(1) / (round (amounts(1) / spacing) * max (parts, 2));
  endwhile
  spacing = 0;
endfunction
