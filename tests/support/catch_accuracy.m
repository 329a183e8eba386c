## SPDX-License-Identifier: GPL-3.0-or-later

## Call SOLVER without showing its warnings, and say whether the last of them
## was mrm:accuracy.

function [result, info, warned] = catch_accuracy (solver, varargin)
  lastwarn ("", "");
  evalc ("[result, info] = solver (varargin{:});");
  [~, id] = lastwarn ();
  warned = strcmp (id, "mrm:accuracy");
endfunction
