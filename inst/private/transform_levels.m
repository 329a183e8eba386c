## SPDX-License-Identifier: GPL-3.0-or-later

## The QUERY with the row of levels Y in the coordinates of a SOURCE, as `x`.
## `edge` is where the two tails part, and `upper` says which of them query.tail
## means there.  A level within rounding of an atom includes it.

function query = transform_levels (source, y, query)
  side = sign (source.unit);
  query.upper = strcmp (query.tail, "upper") == (side > 0);
  query.lattice = source.lattice;
  query.x = query.edge = (y - source.origin) / source.unit;
  slack = 2 * eps * (abs (y) + abs (source.origin)) / abs (source.unit);
  slack(isinf (y)) = 0;
  if (source.lattice)
    query.edge = side * (floor (side * query.x + slack + 4 * eps
                                * min (abs (query.x), realmax)) + 0.5);
  elseif (source.span == 0)
    query.edge += side * slack;
  else
    for at = source.range(isfinite (source.range))
      query.edge(abs (query.x - at) <= slack) = at;
    endfor
  endif
endfunction
