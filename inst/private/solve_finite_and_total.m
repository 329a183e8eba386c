## SPDX-License-Identifier: GPL-3.0-or-later

## Serve the finite entries of T by FINITE (OPTIONS, M, T, X), and the infinite
## ones by TOTAL (OPTIONS, M, X), which gives one row.  Both return a result,
## its info, and advice for a warning, which is empty if the tolerance is met.

function [result, info, advice] = solve_finite_and_total (finite, total,
                                                          options, m,
                                                          t, x)
  endless = (t == Inf);
  if (isempty (t))
    options.method = "auto";
  endif
  if (any (endless) && ! any (strcmp (options.method,
                                      method_names ("total_cdf"))))
    error ("mrm:unsupported", "%s: \"%s\" is for finite times; use \"auto\"",
           options.caller, options.method);
  elseif (! any (endless) && (! isempty (t) || strcmp (m.kind, "markov")))
    [result, info, advice] = finite (for_finite_times (options), m, t, x);
    return;
  endif
  [result, info, advice] = total (options, m, x(1:end * any (endless)));
  if (isempty (t))
    result = info.error = zeros (0, numel (x), size (result, 3));
    return;
  endif
  result = result(ones (nnz (endless), 1),:,:);
  info.error = info.error(ones (nnz (endless), 1),:,:);
  if (! all (endless))
    [early, first, early_advice] = finite (for_finite_times (options), m,
                                           t(! endless), x);
    [result, info] = solve_join_results (endless, early, first, result, info);
    info = rmfield (info, intersect (fieldnames (info), {"atoms"}));
    advice = merge (isempty (early_advice), advice, early_advice);
  endif
endfunction

function options = for_finite_times (options)
  if (! (isempty (options.discard) && isempty (options.levels)))
    if (! any (strcmp (options.method, {"auto", "pathgraph"})))
      error ("mrm:usage",
             "%s: \"discard\" and \"levels\" are for \"pathgraph\"",
             options.caller);
    endif
    options.method = "pathgraph";
  elseif (! any (strcmp (options.method, method_names ("cdf"))))
    error ("mrm:unsupported", "%s: \"%s\" is for t = Inf; use \"auto\"",
           options.caller, options.method);
  endif
endfunction
