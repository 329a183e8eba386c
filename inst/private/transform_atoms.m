## SPDX-License-Identifier: GPL-3.0-or-later

## The rows [place mass] of the atoms in the WORK of transform_tails, by rising
## place.  Those on a lattice are listed only if a series has them already, and
## if they are at most ten thousand.

function atoms = transform_atoms (options, work, t)
  atoms = work.law.atoms;
  for part = work.law.parts
    source = part{1}.sources{1};
    line = source.window;
    if (source.span == 0)
      atoms(end+1,:) = [source.origin, part{1}.weight * source.survey.mass];
    elseif (source.lattice && ! isempty (line) && line.period <= 1e4)
      ## The series is a discrete Fourier transform of the masses.
      terms = zeros (line.period, 1);
      terms(1 + mod (-line.index, line.period)) = conj (line.phi);
      terms(1 + line.index) = line.phi;
      x = line.low + (0.5:line.period)';
      mass = real (ifft (terms))(1 + mod (x, line.period));
      found = [source.origin + source.unit * x, part{1}.weight * mass];
      atoms = [atoms; found(mass > line.goal,:)];
    endif
  endfor
  [place, ~, at] = unique (atoms(:,1));
  atoms = [place(:), accumarray(at(:), atoms(:,2), [numel(place), 1])];
  atoms(atoms(:,2) <= 0,:) = [];
endfunction
