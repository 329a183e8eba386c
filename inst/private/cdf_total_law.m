## SPDX-License-Identifier: GPL-3.0-or-later

## What is known of the total reward of M without inversion: the fields of
## __mrm_endings__, with the atoms as rows [start place mass].  `weight` is the
## chance, by state, of a finite total that ends in OPTIONS.final.  Chances
## are to be divided by `given`, and have the relative error `rounding`.

function law = cdf_total_law (options, m)
  [law, weight] = __mrm_endings__ (options, m, double (options.final));
  law.weight = weight;
  law.atoms = law.atoms';
  law.rounding = eps * (4 + 4 * sqrt (numel (weight)));
  law.given = ones (size (law.finite));
  if (strcmp (options.given, "finite"))
    law.given = law.finite;
    law.infinite(:) = 0;
  endif
endfunction
