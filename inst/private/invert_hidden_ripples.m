## SPDX-License-Identifier: GPL-3.0-or-later

## Whether a function may ripple at a frequency in each row [low high] of BANDS,
## by more than TOL.  PHI maps a column of nodes to its Stieltjes transform,
## with a column for each function and the relative error NOISE.
##
## A ripple is a pole near the line Re s = SIGMA, so PHI is not smooth there.
## Far from poles it is a short Chebyshev series in the logarithm of the
## frequency, which takes few NODES however high the frequency.

function [rough, nodes] = invert_hidden_ripples (phi, sigma, bands, tol, noise)
  ## Panels of unit length in that logarithm.
  ends = log (min (bands, 1e300));
  origin = min (ends(:,1));
  ends = floor (ends - origin);
  left = 0:max (ends(:,2));
  meets = ends(:,1) <= left & left <= ends(:,2);
  open = any (meets, 1);
  nodes = 0;
  for degree = [24 64]
    angle = pi * (0.5:degree)' / degree;
    last = cos ((degree-4:degree-1)' * angle') * 2 / degree;
    for k = find (open)
      frequency = exp (origin + left(k) + (1 + cos (angle)) / 2);
      values = phi (complex (sigma, frequency));
      open(k) = ! all (max (abs (last * values))
                       <= tol + noise * max (abs (values)));
      nodes += degree;
    endfor
  endfor
  rough = any (meets & open, 2);
endfunction
