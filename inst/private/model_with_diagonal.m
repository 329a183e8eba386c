## SPDX-License-Identifier: GPL-3.0-or-later

## The generator whose rates off the diagonal are those of the sparse matrix R.

function Q = model_with_diagonal (R)
  if (any (diag (R)))
    R -= diag (diag (R));
  endif
  Q = R - diag (sum (R, 2));
endfunction
