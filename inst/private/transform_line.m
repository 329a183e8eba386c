## SPDX-License-Identifier: GPL-3.0-or-later

## Give a LINE of nodes of a SOURCE at least ORDER terms, and then more, until
## [DONE, ...] = JUDGE (LINE) is satisfied or the effort is spent.  The further
## outputs of its last call are returned.  The nodes are line.damping plus
## 2 pi i k / line.period.
##
## A series that seems to have converged may hide ripples at higher frequencies.
## line.hidden is how much those that were not ruled out could add, as a share
## of the mass.

function [line, source, varargout] = transform_line (line, source, order, judge)
  if (! isfield (line, "order"))
    line.order = line.hidden = line.recurrence = line.cleared = 0;
    line.peaks = zeros (0, 1);
    line.lattice = source.lattice;
    line.sharpness = min (max (4 - log (line.goal), 8), 36);
  endif
  limits = method_limits ();
  allowance = source.options.budget;
  first = true;
  while (true)
    ## Where a series may meet a corner, it is apt to grow long.
    source.expected = merge (isempty (line.probes) && ! line.lattice,
                             max (order, 100), order);
    [longer, source] = extend (line, source, order, allowance);
    if (! first && any (longer.err == Inf))
      ## What was asked for cannot be had, so it is settled without nodes.
      line.cleared = line.order;
      [line, source] = transform_ripples (line, source, 0);
      return;
    elseif (first)
      allowance = min (limits.refinement (source.cost), allowance);
      first = false;
    endif
    line = longer;
    [verdict, varargout{1:nargout-2}] = judge (line);
    room = (allowance - source.cost) / (source.node_cost + 1e3);
    order = ceil (merge (source.stepped, 1.2, 1.4 + 0.6 * (line.order > 1000))
                  * line.order);
    if (strcmp (verdict, "more") && ! line.complete && all (line.err < Inf)
        && order - line.order <= room && order <= limits.most_nodes)
      continue;
    elseif (strcmp (verdict, "stop") || line.complete
            || line.cleared >= line.order || any (line.err == Inf))
      line.hidden *= ! line.complete;
      return;
    endif
    [line, source, order] = transform_ripples (line, source, max (room, 0));
    line.cleared = max (order, line.order);
    if (order <= line.order && isempty (line.peaks))
      return;
    endif
  endwhile
endfunction

## Steps take four nodes at a time.
function [line, source] = extend (line, source, order, allowance)
  most = merge (line.lattice, line.period / 2 + 1, Inf);
  probes = numel (line.probes);
  if (order > line.order)
    line.order = min (4 * ceil ((order + (probes > 0) - 1) / 4)
                      + 1 - (probes > 0), most);
  endif
  line.complete = line.order == most;
  line.index = [(0:line.order-1)'; line.peaks(line.peaks >= line.order)];
  if (isfield (line, "phi") && numel (line.phi) == numel (line.index))
    return;
  endif
  line.d = complex (line.damping, 2 * pi * line.index / line.period);
  ## The survey has the mass already.
  own = (line.d != 0);
  budget = source.options.budget;
  source.options.budget = min (budget, 1.5 * allowance);
  [phi, err, source] = transform_nodes (source, [1i * line.probes; line.d(own)],
                                        line.node_goal);
  source.options.budget = budget;
  line.probed = [phi(1:probes), err(1:probes)];
  line.phi = [source.survey.mass(! own(1)); phi(probes+1:end)];
  line.err = [source.survey.mass_error(! own(1)); err(probes+1:end)];
endfunction
