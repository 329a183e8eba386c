## SPDX-License-Identifier: GPL-3.0-or-later

## A tail of Y(T) at the column of levels Y, jointly with ending in
## OPTIONS.final, by the method "transform": its probability or, if EXCESS, its
## expected excess.  The errors aim at ALLOWED (VALUE).  WORK is empty at first,
## and keeps what later calls for the same model and time can use.
## docs/transform.md has the method.

function [value, err, work] = transform_tails (options, m, t, y, excess,
                                               allowed,
                                               work)
  query = struct ("tail", options.tail, "excess", excess);
  if (isempty (work))
    ## Rounding leaves an absolute error of about a tenth of this.
    work.goal = min (max (options.tol, 1e-11), 1e-4) / 2;
    work.law = open_law (options, m, t, work.goal / 4, false);
    work.fine = [];
  endif
  [value, err, work.law] = add_up (options, work.law, t, y, query, work.goal);

  ## Small tails need errors in proportion to each part, and then tilts.  That
  ## is no use where the series did not converge.
  if (excess)
    return;
  endif
  small = find (err > allowed (value) & value < 1e-3 & err < 4 * work.goal);
  if (isempty (small))
    return;
  endif
  spent = 0;
  for part = work.law.parts
    spent += sum (cellfun (@(source) source.cost, part{1}.sources));
  endfor
  options.budget = min (options.budget, method_limits ().small_tails (spent));
  wanted = @(part) allowed (setfield (value, {small}, part))(small);
  loss = max (min (wanted (max (value - err, 0)(small))) / 8, 1e-140);
  if (isempty (work.fine) || work.fine.loss > loss)
    work.fine = open_law (options, m, t, loss / 8, true);
  endif
  [other, doubt, work.fine] = add_up (options, work.fine, t, y(small), query,
                                      1e-10, wanted);
  better = doubt < err(small);
  value(small(better)) = other(better);
  err(small(better)) = doubt(better);
endfunction

function law = open_law (options, m, t, loss, relative)
  law = transform_parts (options, m, t, loss, relative);
  for k = 1:numel (law.parts)
    law.parts{k}.relative = relative;
  endfor
endfunction

function [value, err, law] = add_up (options, law, t, y, query, goal,
                                     allowed = [])
  upper = strcmp (query.tail, "upper");
  atoms = law.atoms(law.atoms(:,2) > 0,:);
  [place, mass] = deal (atoms(:,1)', atoms(:,2));
  counted = (y + 2 * eps * (min (abs (y), realmax)
                            + abs (place)) < place) == upper;
  if (query.excess)
    counted = merge (counted, abs (y - place), 0);
  endif
  values = counted * mass;
  ## A mass is the exponential of a rounded product.
  errors = eps * counted * (mass .* (4 - log (mass)));
  errors += merge (query.excess, eps * abs (place) * mass, law.loss);
  for k = 1:numel (law.parts)
    share = goal / merge (law.parts{k}.relative, 1,
                          max (sqrt (law.parts{k}.weight), 1e-3));
    [values(:,k+1), errors(:,k+1), law.parts{k}] = ...
      transform_invert (options, law.parts{k}, t, y', query, share);
    if (query.excess)
      source = law.parts{k}.sources{1};
      reach = source.span * abs (source.unit) + abs (y - source.origin);
      errors(:,k+1) += law.loss * reach + eps * abs (source.origin);
    endif
  endfor
  for k = 1:numel (law.parts) * ! isempty (allowed)
    others = sum (max (values - errors, 0)(:,[1:k, k+2:end]), 2);
    own = @(value) allowed (others + value) / (1 + numel (law.parts));
    [values(:,k+1), errors(:,k+1), law.parts{k}] = ...
      transform_tilt (options, law.parts{k}, t, y', query, goal, values(:,k+1),
                      errors(:,k+1), own);
  endfor
  value = sum (values, 2);
  err = sum (errors, 2);
endfunction
