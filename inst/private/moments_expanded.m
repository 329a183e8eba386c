## SPDX-License-Identifier: GPL-3.0-or-later

## moments_finite for a semi-Markov model, by way of its phases.

function [M, info, met] = moments_expanded (options, m, t, k)
  [e, inner, phases] = as_markov (m, options);
  from_all = strcmp (options.initial, "all");
  if (from_all)
    ## Mixing the phases of a state magnifies their errors.
    inner.tol = max (options.tol / 256, realmin);
  endif
  [M, info, met] = moments_finite (inner, e, t, k);
  if (strcmp (options.type, "normalized") && any (e.reward))
    ## A state whose stays take no time has no phase, but its rate counts.
    factor = (max (abs (e.reward)) / max (abs (m.reward))) .^ (1:k);
    M .*= factor;
    info.error .*= factor;
  endif
  if (from_all)
    [M, info.error, within] = mix_moments (M, info.error, phases.entry,
                                           strcmp (options.type, "central"),
                                           options.tol);
    ## With both signs, the tolerance refers to more than the moments show.
    met = within || (met && any (e.reward < 0) && any (e.reward > 0));
  endif
endfunction
