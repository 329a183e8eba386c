## SPDX-License-Identifier: GPL-3.0-or-later

## E exp (-s Y) for the total reward Y of the Markov model M, whose only closed
## class is its last state, by Octave's backslash at each node of the column S.

function phi = backslash_transform (m, s)
  live = 1:rows (m.Q) - 1;
  R = diag (sparse (m.reward(live)));
  T = m.Q(live,live);
  exits = full (m.Q(live,end));
  phi = arrayfun (@(s) m.initial * [(s * R - T) \ exits; 1], s);
endfunction
