## SPDX-License-Identifier: GPL-3.0-or-later

## The moments of a semi-Markov model, by way of its phases.  SOLVER is called
## as this function is, with a Markov model.

function [M, info, met] = moments_expanded (solver, options, m, t, k)
  [e, inner, phases] = phases_as_markov (m, options);
  from_all = strcmp (options.initial, "all");
  if (from_all)
    ## Mixing the phases of a state magnifies their errors.
    inner.tol = max (options.tol / 256, realmin);
  endif
  [M, info, met] = solver (inner, e, t, k);
  if (strcmp (options.type, "normalized") && any (e.reward))
    ## A state whose stays take no time has no phase, but its rate counts.
    factor = (max (abs (e.reward)) / max (abs (m.reward))) .^ (1:k);
    M .*= factor;
    info.error .*= factor;
  endif
  if (! from_all)
    return;
  elseif (isfield (info, "finite"))
    [M, info, met] = mix_defective (options, M, info, phases.entry);
  else
    [M, info.error, within] = moments_mix_starts (M, info.error, phases.entry,
                                                  strcmp (options.type,
                                                          "central"),
                                                  options.tol);
    ## With both signs, the tolerance refers to more than the moments show.
    met = within || (met && any (e.reward < 0) && any (e.reward > 0));
  endif
endfunction

## Given a finite result, a phase counts by its chance of giving one.  Otherwise
## a start is infinite if any of its phases is.
function [mixed, info, met] = mix_defective (options, M, info, entry)
  mixed = bound = zeros (rows (M), columns (M), rows (entry));
  met = true;
  given = ! isempty (options.given);
  for j = 1:rows (M)
    if (given)
      weights = entry * diag (info.finite(j,:));
      total = full (sum (weights, 2));
      void = (total == 0);
    else
      weights = entry;
      total = 1;
      void = entry * double (isinf (M(j,1,:)(:)) & ! info.error(j,1,:)(:)) > 0;
    endif
    weights = diag (! void ./ (total + void)) * weights;
    [mixed(j,:,:), bound(j,:,:), within] = ...
      moments_mix_starts (M(j,:,:), info.error(j,:,:), sparse (weights),
                          strcmp (options.type, "central"), options.tol);
    mixed(j,:,void) = merge (given, NaN, Inf);
    bound(j,:,void) = merge (given, Inf, 0);
    met = met && within && ! (given && any (void));
  endfor
  info.error = bound;
  info.finite = min (solve_mix_starts (info.finite, entry), 1);
endfunction
