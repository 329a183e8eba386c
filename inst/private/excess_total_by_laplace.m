## SPDX-License-Identifier: GPL-3.0-or-later

## The excess of a finite total at the rising levels Y > 0, with a column for
## each start.  The lower one is the integral of the lower tail from 0.  The
## upper one is the mean, less the integral of the upper tail.

function [E, info, met] = excess_total_by_laplace (options, m, y, law)
  [E, info] = cdf_total_by_laplace (options, m, y, law);
  if (strcmp (options.tail, "upper"))
    E = law.mean - E;
    info.error += law.mean_error;
    ## The atoms above a level keep the digits that this difference loses.
    if (! law.continuous)
      listed = above_levels (law, y);
      near = abs (E - listed) <= info.error;
      info.error(near) += abs (E - listed)(near);
      E(near) = listed(near);
    endif
  endif
  E = max (E, 0);
  met = all ((info.error <= excess_total_allowed (options, law, y, E))(:));
endfunction

## The excess of the listed atoms, summed downward without a subtraction.
function E = above_levels (law, y)
  E = zeros (numel (y), numel (law.mean));
  last = find (diff ([law.atoms(:,1); Inf]));
  first = [0; last] + 1;
  for k = 1:numel (last)
    atoms = law.atoms(last(k):-1:first(k),:);
    mass = cumsum (atoms(:,3));
    area = cumsum ([0; -mass(1:end-1) .* diff(atoms(:,2))(:)]);
    below = y < atoms(1,2);
    j = lookup (-atoms(:,2), -y(below));
    E(below,atoms(1)) = area(j) + mass(j) .* (atoms(j,2) - y(below));
  endfor
endfunction
