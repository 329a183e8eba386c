## SPDX-License-Identifier: GPL-3.0-or-later

## Give the model M the parts that the name/value pairs in ARGS name, and check
## the whole.  ALLOWED lists the names beyond those that every builder takes.

function m = model_set_options (caller, m, args, allowed)
  ## Names and labels come first, since "initial" may refer to them.
  names = [{"names", "labels", "variables", "initial"}, allowed];
  [options, given] = options_parse (caller, args,
                                    cell2struct (cell (size (names)), names,
                                                 2));
  n = numel (m.reward);
  for i = 1:numel (names)
    if (! any (strcmp (names{i}, given)))
      continue;
    endif
    value = options.(names{i});
    switch (names{i})
      case "names"
        m.names = check_names (caller, value, n);
      case "labels"
        m.labels = check_columns (caller, "labels", value, n);
      case "variables"
        m.variables = check_columns (caller, "variables", value, n);
      case "initial"
        m.initial = check_start (caller, m, value);
        if (isscalar (m.initial))
          m.initial = double ((1:n) == m.initial);
        endif
      case "reward"
        m.reward = check_reward (caller, "\"reward\"", value, n);
      case "impulse"
        if (! strcmp (m.kind, "markov"))
          error ("mrm:unsupported", "%s: only Markov models take impulses",
                 caller);
        endif
        m.impulses = impulse_table (caller, m.Q, value);
    endswitch
  endfor
  __mrm_check__ (struct ("caller", caller), m);
endfunction

function names = check_names (caller, names, n)
  if (isempty (names))
    names = {};
  elseif (iscellstr (names) && numel (names) == n
          && all (cellfun ("size", names, 1) <= 1))
    names = names(:);
  else
    error ("mrm:argument",
           "%s: \"names\" is %s, but must be a cell of %d strings",
           caller, text_of_class (names), n);
  endif
endfunction

function s = check_columns (caller, option, s, n)
  if (! (isstruct (s) && isscalar (s)))
    error ("mrm:argument", "%s: \"%s\" is %s, but must be a struct of columns",
           caller, option, text_of_class (s));
  endif
  labels = strcmp (option, "labels");
  for [column, name] = s
    if (! (check_is_real (column) && isvector (column) && numel (column) == n
           && (! labels || islogical (column)
               || all (column == 0 | column == 1))))
      error ("mrm:argument",
             "%s: the field %s of \"%s\" is %s, but must have %d %s entries",
             caller, name, option, text_of_class (column), n,
             merge (labels, "logical", "real"));
    elseif (labels)
      s.(name) = full (logical (column(:)));
    else
      s.(name) = full (double (column(:)));
    endif
  endfor
endfunction

## The rows [from to rate impulse] of the jumps of Q that pay.
function table = impulse_table (caller, Q, C)
  if (isempty (C))
    C = 0;
  endif
  if (! (check_is_real (C) && (isscalar (C) || size_equal (C, Q))))
    error ("mrm:argument",
           "%s: \"impulse\" is %s, but must be a number or a real %dx%d matrix",
           caller, text_of_class (C), rows (Q), rows (Q));
  endif
  [i, j, c] = find (C);
  bad = find (! isfinite (c), 1);
  if (! isempty (bad))
    error ("mrm:model", "%s: entry (%d,%d) of \"impulse\" is %g, not finite",
           caller, i(bad), j(bad), c(bad));
  elseif (isscalar (C))
    [i, j, rate] = find (Q);
    c = repmat (C, size (i));
  else
    rate = Q(i + rows (Q) * (j - 1));
  endif
  table = full ([i(:), j(:), rate(:), double(c(:))]);
  table = table(table(:,3) > 0 & table(:,4) != 0,:);
endfunction
