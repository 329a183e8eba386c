## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_moments for a Markov model, by squaring a dense matrix.

function [C, info, met] = completion_by_doubling (options, m, w, k)
  if (isstruct (w))
    error ("mrm:unsupported", "%s: \"doubling\" needs fixed amounts of work",
           options.caller);
  endif
  options.by_work = true;
  [C, bound, info, met] = __mrm_doubling__ (options, m, w, k);
  info.error = bound;
endfunction
