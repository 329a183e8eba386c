## SPDX-License-Identifier: GPL-3.0-or-later

## The error that is allowed in the probabilities F.  Beside the tolerance,
## OPTIONS.digits asks for six right digits, down to 1e-100.

function allowed = cdf_allowed (options, F)
  allowed = options.tol + zeros (size (F));
  if (options.digits)
    allowed = min (allowed, 4e-7 * max (F, 1e-100));
  endif
endfunction
