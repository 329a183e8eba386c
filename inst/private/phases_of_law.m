## SPDX-License-Identifier: GPL-3.0-or-later

## The phase-type form of a checked LAW: the row ALPHA, whose lack from 1 is an
## atom at 0, and the sparse T.  OK is false if there is none.  CALLER starts
## the error for a form that is too large.  The exit rates and the atom are
## carried along, since to recover them from T and ALPHA would cancel.

function [alpha, T, ok, exits, atom] = phases_of_law (law, caller = "mrm_law")
  p = law.parameters;
  alpha = zeros (1, 0);
  T = sparse (0, 0);
  exits = zeros (0, 1);
  atom = 0;
  ok = true;
  switch (law.name)
    case {"exp", "hypoexp"}
      [alpha, T, exits] = stages (p{1}(:));
    case {"erlang", "gamma"}
      ok = p{1} == fix (p{1});
      if (ok)
        check_size (caller, p{1}, 2 * p{1});
        [alpha, T, exits] = stages (p{2}(ones (p{1}, 1)));
      endif
    case "weibull"
      ok = p{1} == 1;
      if (ok)
        [alpha, T, exits] = stages (1 / p{2});
      endif
    case "hyperexp"
      alpha = p{1}(:)' / sum (p{1});
      exits = p{2}(:);
      T = sparse (1:numel (exits), 1:numel (exits), -exits);
    case "ph"
      ## Rounding makes neither an atom nor an exit, as in the core.
      alpha = p{1}(:)';
      atom = sum ([1, -alpha], "extra");
      if (atom <= 4 * eps)
        alpha /= 1 - atom;
        atom = 0;
      endif
      T = sparse (p{2});
      exits = -sum (p{2}, 2, "extra");
      exits(exits <= -2 * eps * diag (p{2})) = 0;
    case {"det", "empirical"}
      ok = ! any (p{1});
      atom = 1;
    case {"mixture", "sum"}
      [alpha, T, exits, atom, ok] = combine (law, caller);
    otherwise
      ok = false;
  endswitch
endfunction

function [alpha, T, exits] = stages (rates)
  n = numel (rates);
  alpha = [1, zeros(1, n - 1)];
  T = sparse ([1:n, 1:n-1], [1:n, 2:n], [-rates; rates(1:n-1)], n, n);
  exits = [zeros(n - 1, 1); rates(n)];
endfunction

function [alpha, T, exits, atom, ok] = combine (law, caller)
  parts = law.parts(:);
  mixed = strcmp (law.name, "mixture");
  if (mixed)
    p = law.parameters{1}(:);
    parts = parts(p > 0);
    p = p(p > 0) / sum (p);
  endif
  forms = cell (numel (parts), 4);
  phases = entries = 0;
  for i = 1:numel (parts)
    [alpha, T, ok, exits, atom] = phases_of_law (parts{i}, caller);
    if (! ok)
      return;
    endif
    forms(i,:) = {alpha, T, exits, atom};
    phases += numel (alpha);
    entries += nnz (T);
    check_size (caller, phases, entries);
  endfor
  if (mixed)
    [alpha, T, exits, atom] = in_parallel (forms, p);
  else
    [alpha, T, exits, atom] = in_series (forms, caller);
  endif
endfunction

## Both split the parts in halves, so that no entry is copied often.
function [alpha, T, exits, atom] = in_parallel (forms, p)
  if (rows (forms) == 1)
    [alpha, T, exits, atom] = forms{:};
    alpha *= p;
    atom *= p;
    return;
  endif
  half = floor (rows (forms) / 2);
  [a, A, x, u] = in_parallel (forms(1:half,:), p(1:half));
  [b, B, y, v] = in_parallel (forms(half+1:end,:), p(half+1:end));
  alpha = [a, b];
  T = [A, sparse(rows (A), rows (B)); sparse(rows (B), rows (A)), B];
  exits = [x; y];
  atom = u + v;
endfunction

function [alpha, T, exits, atom] = in_series (forms, caller)
  if (rows (forms) == 1)
    [alpha, T, exits, atom] = forms{:};
    return;
  endif
  half = floor (rows (forms) / 2);
  [a, A, x, u] = in_series (forms(1:half,:), caller);
  [b, B, y, v] = in_series (forms(half+1:end,:), caller);
  check_size (caller, numel (a) + numel (b), nnz (x) * nnz (b));
  alpha = [a, u * b];
  T = [A, sparse(x) * sparse(b); sparse(rows (B), rows (A)), B];
  exits = [v * x; y];
  atom = u * v;
endfunction
