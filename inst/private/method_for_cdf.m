## SPDX-License-Identifier: GPL-3.0-or-later

## Run one of the two methods for distributions at finite times.  Each is called
## as [result, info] = method (options), and gives up early, with info.costly,
## if it foresees more work than options.budget, in about nanoseconds.

function [result, info] = method_for_cdf (bernstein, pathgraph, options)
  methods = struct ("bernstein", bernstein, "pathgraph", pathgraph);
  name = options.method;
  if (! (isempty (options.discard) && isempty (options.levels)))
    if (strcmp (name, "bernstein"))
      error ("mrm:usage",
             "%s: \"discard\" and \"levels\" are for \"pathgraph\"",
             options.caller);
    endif
    name = "pathgraph";
  endif
  if (isfield (methods, name))
    [result, info] = attempt (methods, name, options, Inf);
  elseif (strcmp (name, "auto"))
    [result, info] = race (methods, options);
  else
    error ("mrm:unsupported", "%s: \"%s\" is for t = Inf; use \"auto\"",
           options.caller, name);
  endif
  if (isfield (info, "costly"))
    error ("mrm:limit", ["%s: the distribution is out of reach: %s; ", ...
                         "mrm_bounds and mrm_simulate take larger models%s"],
           options.caller, info.costly,
           merge (strcmp (name, "auto") && isfinite (info.cost),
                  ", and a named \"method\" has no limit on time", ""));
  endif
  info = rmfield (info, "cost");
endfunction

## "bernstein" is the cheaper on most models, so "pathgraph" is tried only when
## that is slow, and with a part of its time.
function [result, info] = race (methods, options)
  quick = 2e9;
  most = 1e12;
  [result, info] = attempt (methods, "bernstein", options, quick);
  if (! isfield (info, "costly"))
    return;
  endif
  [result, other] = attempt (methods, "pathgraph", options,
                             min (info.cost / 2, most));
  if (! isfield (other, "costly"))
    info = other;
  elseif (info.cost <= most)
    [result, info] = attempt (methods, "bernstein", options, most);
  endif
endfunction

function [result, info] = attempt (methods, name, options, budget)
  options.budget = budget;
  [result, info] = methods.(name) (options);
  info.method = name;
endfunction
