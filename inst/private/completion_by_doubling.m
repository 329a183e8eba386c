## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_completion_moments for a Markov model, by squaring a dense matrix.

function [C, info, met] = completion_by_doubling (options, m, w, k)
  if (! isstruct (w))
    [C, info, met] = of_amounts (options, m, w, k);
    return;
  endif
  [places, masses, rates, entry] = doubling_work (options, m, w);
  if (isscalar (places))
    [C, info, met] = of_amounts (options, m, places, k);
  elseif (! isempty (places))
    [C, info] = of_amounts (options, m, places, k);
    weights = kron (speye (size (C, 3)), masses');
    pages = @(x) reshape (permute (x, [2 1 3]), 1, k, []);
    info.error = pages (info.error);
    [C, info, met] = mix (options, pages (C), info, weights);
  else
    ## The job's time is the reward of the extended chain until it is absorbed.
    chain = mrm_model (rates, (1:rows (rates)) <= rows (rates) - rows (m.Q));
    inner = setfield (options, "method", "auto");
    if (! ischar (options.initial))
      inner.initial = [];
      chain.initial = full (model_start_weights (options, m) * entry);
    endif
    [C, info, met] = __mrm_total__ (inner, chain, k);
    if (ischar (options.initial))
      [C, info, met] = mix (options, C, info, entry);
    endif
    ## The rates between phases are rounded products.  That changes the chance
    ## of a path by an ulp for each phase, and for each mean stay that it lasts.
    scale = scale_of (options, C);
    scale(! isfinite (scale)) = 0;
    info.error += ((1:k) + 2 * rows (rates) / rows (m.Q)) * eps .* scale;
    met &= is_met (options, info.error(:,:,isfinite (C(1,1,:))), scale);
    info.method = "doubling";
  endif
endfunction

function [C, info, met] = of_amounts (options, m, w, k)
  options.by_work = true;
  [C, bound, info, met] = __mrm_doubling__ (options, m, w, k);
  info.error = bound;
endfunction

## Start s draws page i with the probability WEIGHTS(s,i).  Among the jobs that
## finish, that is in proportion to the page's own chance of finishing.
function [C, info, met] = mix (options, C, info, weights)
  given = ! isempty (options.given);
  finite = info.finite(:);
  unsure = full (weights * (finite < 1)) > 0;
  endless = ! given & full (weights * isinf (C(1,1,:)(:))) > 0;
  weights *= diag (finite);
  chance = full (sum (weights, 2));
  void = endless | chance == 0;
  weights = diag (! void ./ max (chance, realmin)) * weights;

  central = strcmp (options.type, "central");
  [C, bound] = moments_mix_starts (C, info.error, weights, central,
                                   options.tol);
  scale = scale_of (options, C);
  ## The chances have the allowance of a probability.
  doubt = (info.steps + 16) * (4 + info.states) * eps * (1 - log (chance));
  doubt(void | ! unsure) = 0;
  bound += reshape (doubt, 1, 1, []) .* scale;
  bound(:,:,void) = merge (given, Inf, 0);
  met = is_met (options, bound, scale);
  C(:,:,void) = merge (given, NaN, Inf);
  info.error = bound;
  info.finite = reshape (merge (unsure, min (chance, 1), 1), 1, 1, []);
endfunction

## What the tolerance is relative to.
function scale = scale_of (options, C)
  scale = abs (C);
  if (strcmp (options.type, "central") && columns (C) > 1)
    scale(:,2:end,:) = max (scale(:,2:end,:),
                            scale(:,2,:) .^ ((2:columns (C)) / 2));
  endif
endfunction

function met = is_met (options, bound, scale)
  met = all ((bound <= max (options.tol * max (scale, [], 3), realmin)
              & isfinite (bound))(:));
endfunction
