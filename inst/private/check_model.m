## SPDX-License-Identifier: GPL-3.0-or-later

## The model M with its fields in the classes that the gateways take.  Users may
## have edited them.  This checks shapes; the core checks the numbers.

function m = check_model (caller, m)
  if (! (isstruct (m) && isscalar (m) && isfield (m, "kind")))
    error ("mrm:model", "%s: M is %s, not a model; make one with mrm_model",
           caller, describe (m));
  elseif (! strcmp (m.kind, "markov"))
    error ("mrm:model", "%s: the field kind of M must be \"markov\"", caller);
  endif
  fields = {"Q", "reward", "impulses", "initial", "labels", "variables", ...
            "names"};
  if (! all (isfield (m, fields)))
    error ("mrm:model", "%s: M lacks the field %s; make it with mrm_model",
           caller, fields{find(! isfield (m, fields), 1)});
  endif

  numbers = {m.Q, m.reward, m.impulses, m.initial};
  if (! (all (cellfun ("isclass", numbers, "double")
              & cellfun ("isreal", numbers))
         && issparse (m.Q) && ! issparse (m.reward)
         && ! issparse (m.impulses) && ! issparse (m.initial)))
    m = convert (caller, m, fields(1:4));
  endif
  n = rows (m.Q);
  if (n == 0 || columns (m.Q) != n)
    refuse (caller, m, "Q", "a square matrix");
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
endfunction

function m = convert (caller, m, fields)
  for i = 1:numel (fields)
    value = m.(fields{i});
    if (! (is_real_array (value) && ismatrix (value)))
      refuse (caller, m, fields{i}, "a real matrix");
    elseif (i == 1)
      m.(fields{i}) = sparse (double (value));
    else
      m.(fields{i}) = full (double (value));
    endif
  endfor
endfunction

function refuse (caller, m, field, wanted)
  error ("mrm:model", "%s: the field %s of M is %s, but must be %s",
         caller, field, describe (m.(field)), wanted);
endfunction
