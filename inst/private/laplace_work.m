## SPDX-License-Identifier: GPL-3.0-or-later

## The amounts W of work as numbers.  If RANDOM, W is an exponential law's mean.

function [w, random] = laplace_work (options, w)
  random = false;
  if (! isstruct (w))
    return;
  endif
  __mrm_law__ (struct ("caller", options.caller, "job", "check"), w, []);
  if (strcmp (w.name, "det"))
    w = w.parameters{1};
    return;
  endif
  [~, T, ok, rate, atom] = phases_of_law (w, options.caller);
  if (! (ok && isscalar (T) && atom == 0))
    error ("mrm:unsupported",
           ["%s: \"laplace\" takes fixed or exponential work, but W is ", ...
            "\"%s\"; use \"auto\""], options.caller, w.name);
  endif
  w = 1 / rate;
  random = true;
endfunction
