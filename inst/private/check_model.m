## SPDX-License-Identifier: GPL-3.0-or-later

## The model M with its fields in the classes that the gateways take.  Users may
## have edited them.  This checks shapes; the core checks the numbers.

function m = check_model (caller, m)
  if (! (isstruct (m) && isscalar (m) && isfield (m, "kind")))
    error ("mrm:model", "%s: M is %s, not a model; make one with mrm_model",
           caller, text_of_class (m));
  elseif (! (ischar (m.kind)
             && any (strcmp (m.kind, {"markov", "semimarkov"}))))
    refuse (caller, m, "kind", "\"markov\" or \"semimarkov\"");
  endif
  markov = strcmp (m.kind, "markov");
  fields = {merge(markov, "Q", "P"), "reward", "impulses", "initial", ...
            "labels", "variables", "names"};
  if (! all (isfield (m, fields)))
    lacks (caller, m, fields);
  endif

  numbers = {m.(fields{1}), m.reward, m.impulses, m.initial};
  if (! (all (cellfun ("isclass", numbers, "double")
              & cellfun ("isreal", numbers))
         && issparse (numbers{1}) && ! issparse (m.reward)
         && ! issparse (m.impulses) && ! issparse (m.initial)))
    m = convert (caller, m, fields(1:4), [true false false false]);
  endif
  n = rows (numbers{1});
  if (n == 0 || columns (numbers{1}) != n)
    refuse (caller, m, fields{1}, "a square matrix");
  elseif (! (isvector (m.reward) && numel (m.reward) == n))
    refuse (caller, m, "reward", sprintf ("a vector of %d rates", n));
  elseif (! (isvector (m.initial) && numel (m.initial) == n))
    refuse (caller, m, "initial", sprintf ("a vector of %d probabilities", n));
  elseif (! (isstruct (m.labels) && isscalar (m.labels)))
    refuse (caller, m, "labels", "a struct of columns");
  elseif (! (isstruct (m.variables) && isscalar (m.variables)))
    refuse (caller, m, "variables", "a struct of columns");
  elseif (! (isempty (m.names) || (iscell (m.names) && numel (m.names) == n)))
    refuse (caller, m, "names", sprintf ("empty or a cell of %d names", n));
  elseif (isempty (m.impulses))
    m.impulses = zeros (0, 4);
  elseif (! (ismatrix (m.impulses) && columns (m.impulses) == 4))
    refuse (caller, m, "impulses", "rows [from to rate impulse]");
  endif
  m.reward = m.reward(:);
  m.initial = m.initial(:)';
  if (! markov)
    m = check_holding_times (caller, m, n);
  endif
endfunction

function m = check_holding_times (caller, m, n)
  fields = {"index", "stretch", "laws"};
  if (! all (isfield (m, fields)))
    lacks (caller, m, fields);
  endif
  by_state = isvector (m.index) && numel (m.index) == n;
  m = convert (caller, m, fields(1:2), [! by_state, false]);
  if (by_state)
    m.index = m.index(:);
  elseif (! size_equal (m.index, m.P))
    refuse (caller, m, "index", sprintf ("%dx1 or %dx%d", n, n, n));
  endif
  if (! (isvector (m.stretch) && numel (m.stretch) == n))
    refuse (caller, m, "stretch", sprintf ("a vector of %d factors", n));
  elseif (! iscell (m.laws))
    refuse (caller, m, "laws", "a cell of laws");
  elseif (! isempty (m.impulses))
    error ("mrm:unsupported",
           ["%s: a semi-Markov model takes no impulses; ", ...
            "pay through a state with a fixed delay"],
           caller);
  endif
  m.stretch = m.stretch(:);
  m.laws = m.laws(:);
endfunction

function lacks (caller, m, fields)
  error ("mrm:model", "%s: M lacks the field %s; make it with %s",
         caller, fields{find(! isfield (m, fields), 1)},
         merge (strcmp (m.kind, "markov"), "mrm_model", "mrm_semimarkov"));
endfunction

function m = convert (caller, m, fields, is_sparse)
  for i = 1:numel (fields)
    value = m.(fields{i});
    if (! (check_is_real (value) && ismatrix (value)))
      refuse (caller, m, fields{i}, "a real matrix");
    elseif (is_sparse(i))
      m.(fields{i}) = sparse (double (value));
    else
      m.(fields{i}) = full (double (value));
    endif
  endfor
endfunction

function refuse (caller, m, field, wanted)
  error ("mrm:model", "%s: the field %s of M is %s, but must be %s",
         caller, field, text_of_class (m.(field)), wanted);
endfunction
