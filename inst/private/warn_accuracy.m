## SPDX-License-Identifier: GPL-3.0-or-later

## Say that a solver missed its tolerance, by how much, and what may help.

function warn_accuracy (options, error_bound, advice)
  warning ("mrm:accuracy", ["%s: the tolerance %g is not met; info.error ", ...
                            "has the errors, of up to %.3g; %s"],
           options.caller, options.tol, max (error_bound(:)), advice);
endfunction
