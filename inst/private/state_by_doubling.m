## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_state for a Markov model, by squaring a dense matrix.

function [P, info, met] = state_by_doubling (options, m, w)
  if (isstruct (w))
    error ("mrm:unsupported", "%s: \"doubling\" needs fixed amounts of work",
           options.caller);
  endif
  options.by_work = true;
  [P, info, met] = __mrm_doubling_state__ (options, m, w, []);
endfunction
