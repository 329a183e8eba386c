## SPDX-License-Identifier: GPL-3.0-or-later

## cdf_total_law, with more rows by start:
##
##   mean        E[Y; Y is finite and ends in OPTIONS.final]
##   mean_error  its error
##   scale       the mean of Y, given that it is finite
##   endless     whether infinite totals make the upper excess infinite

function law = excess_total_law (options, m)
  law = cdf_total_law (options, m);
  [law.scale, err] = excess_total_mean (options, m, law.weight, law.bounded);
  law.mean = law.scale .* law.bounded;
  law.mean_error = err .* law.bounded + law.rounding * law.mean;
  if (! all (options.final))
    law.scale = excess_total_mean (options, m, ones (size (law.weight)),
                                   law.finite);
  endif
  if (! all (law.scale <= 1e290))
    error ("mrm:limit", "%s: the mean total exceeds 1e+290; use a larger unit",
           options.caller);
  endif
  law.endless = law.infinite > 0 & strcmp (options.tail, "upper");
endfunction
