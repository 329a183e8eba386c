## SPDX-License-Identifier: GPL-3.0-or-later

## The solver of mrm_cdf and mrm_quantile at finite times, which they lack.

function varargout = refuse_finite_time (options, ~, t, ~)
  error ("mrm:unsupported", ["%s: T is %g, but the distribution is known ", ...
                             "only at T = Inf; mrm_moments takes any T"],
         options.caller, t(1));
endfunction
