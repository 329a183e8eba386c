## SPDX-License-Identifier: GPL-3.0-or-later

## The number or function F in each marking of TOKENS, a cell with a column for
## each of the PLACES.  KIND is that of net_is_quantity; for "tokens", F is an
## output gate and VALUE has a column for each place.  WHAT names F in messages.
##
## A function written for one marking may fail on many, or give the wrong size,
## or give wrong values.  Three things catch the last.  The caller makes the
## warning Octave:array-as-logical an error, which stops "if" and "&&".  One
## value stands for many markings only if F reads no place.  And a few markings
## are evaluated again, singly.

function value = net_evaluate (f, tokens, places, kind, what)
  n = rows (tokens{1});
  if (isnumeric (f))
    value = f + zeros (n, 1);
  else
    job = struct ("f", f, "places", {places}, "what", what,
                  "gate", strcmp (kind, "tokens"));
    if (n > 1000)
      ## "x.A / x.B" would fill the memory with an n x n matrix.
      apply (job, cellindexmat (tokens, 1:4, 1));
    endif
    [value, spread] = apply (job, tokens);
    if (n > 1)
      compare_singly (job, tokens, value, spread);
    endif
    [valid, wanted] = net_is_quantity (value, kind);
    if (! all (valid(:)))
      [i, p] = find (! valid, 1);
      error ("mrm:model", "mrm_explore: %s %s %.15g%s in %s, but must %s %s",
             what, merge (job.gate, "leaves", "is"), value(i,p),
             merge (job.gate, [" in the place \"", places{p}, "\""], ""),
             marking (job, tokens, i), merge (job.gate, "leave", "be"), wanted);
    endif
  endif
  if (strcmp (kind, "predicate"))
    value = value != 0;
  endif
endfunction

## SPREAD says that one value, which may depend on the places, stood for all.
function [value, spread] = apply (job, tokens)
  [result, failure] = attempt (job, tokens);
  if (! isempty (failure))
    explain_failure (job, tokens, failure);
  endif
  n = rows (tokens{1});
  if (job.gate)
    [value, spread] = new_markings (job, tokens, result);
    return;
  endif
  value = column (job, tokens, result);
  spread = false;
  if (numel (result) < n)
    job.places = cell (1, 0);
    [~, failure] = attempt (job, cell (1, 0));
    if (! isempty (failure))
      refuse_scalar_code (job, sprintf ("it gives one value for %d markings",
                                        n));
    endif
  endif
endfunction

function [result, failure] = attempt (job, tokens)
  result = failure = [];
  x = cell2struct (tokens, job.places, 2);
  try
    result = job.f (x);
  catch failure;
    ## Octave's own functions may test an array on purpose.
    if (strcmp (failure.identifier, "Octave:array-as-logical")
        && startsWith (failure.stack(1).file,
                       __octave_config_info__ ("fcnfiledir")))
      warning ("off", failure.identifier);
      restore = onCleanup (@() warning ("error", "Octave:array-as-logical"));
      [result, failure] = attempt (job, tokens);
    endif
  end_try_catch
endfunction

function value = column (job, tokens, result)
  n = rows (tokens{1});
  fits = isscalar (result) || (isvector (result) && numel (result) == n);
  if (fits && check_is_real (result))
    value = full (double (result(:))) + zeros (n, 1);
  elseif (n > 1 && check_is_real (result))
    refuse_scalar_code (job, sprintf ("it gives %s for %d markings",
                                      text_of_class (result), n));
  else
    i = 1;
    if (fits && iscomplex (result))
      i = max ([1, find(imag (result), 1)]);
    endif
    error ("mrm:model", ["mrm_explore: %s gives %s in %s, but must give ", ...
                         "one real number for each marking"],
           job.what, text_of_class (result), marking (job, tokens, i));
  endif
endfunction

function [value, spread] = new_markings (job, tokens, result)
  if (! (isstruct (result) && isscalar (result)))
    error ("mrm:model", ["mrm_explore: %s gives %s in %s, but must give a ", ...
                         "struct with the new tokens of places"],
           job.what, text_of_class (result), marking (job, tokens, 1));
  endif
  value = [tokens{:}];
  spread = false;
  for [count, name] = result
    p = strcmp (name, job.places);
    if (! any (p))
      net_refuse_place ("mrm_explore", job.what, name, job.places);
    endif
    value(:,p) = column (job, tokens, count);
    spread = spread || isscalar (count);
  endfor
endfunction

## What mixes markings, as a sum or a maximum does, shows at the extremes.
function compare_singly (job, tokens, value, spread)
  n = rows (value);
  if (n <= 3)
    sample = 1:n;
  else
    clues = value;
    if (spread)
      clues = [tokens{:}];
    elseif (job.gate)
      clues = (value - [tokens{:}]) * sqrt (1 + (1:columns (value))');
    endif
    [~, low] = min (clues);
    [~, high] = max (clues);
    sample = sort ([low, high, n]);
    sample = sample([true, diff(sample) > 0]);
  endif
  for i = sample
    alone = apply (job, cellindexmat (tokens, i));
    together = value(i,:);
    p = find (! (alone == together | (isnan (alone) & isnan (together))
                 | abs (alone - together)
                   <= 1e-10 * min (abs (alone), abs (together))), 1);
    if (p)
      refuse_scalar_code (job, sprintf (["it gives %.15g in %s alone, but ", ...
                                         "%.15g among others"], alone(p),
                                        marking (job, tokens, i), together(p)));
    endif
  endfor
endfunction

## Bisection finds a marking in which F fails by itself, if there is one.
function explain_failure (job, tokens, failure)
  if (strcmp (failure.identifier, "Octave:array-as-logical")
      && rows (tokens{1}) > 1)
    refuse_scalar_code (job, "it uses many markings as one condition");
  endif
  while ((n = rows (tokens{1})) > 1)
    for half = {1:fix(n / 2), fix(n / 2)+1:n}
      part = cellindexmat (tokens, half{1}, 1);
      [~, fault] = attempt (job, part);
      if (! isempty (fault))
        break;
      endif
    endfor
    if (isempty (fault))
      refuse_scalar_code (job, ["on many markings it fails with \"", ...
                                failure.message, "\""]);
    endif
    tokens = part;
    failure = fault;
  endwhile

  ## Octave's message for a missing field does not name it.
  text = func2str (job.f);
  argument = regexp (text, '^@\((\w+)\)', "tokens", "once");
  if (! isempty (argument))
    used = regexp (text, ['(?<![\w.])', argument{1}, '\.([A-Za-z_]\w*)'],
                   "tokens");
    unknown = setdiff ([{}, used{:}], job.places);
    if (! isempty (unknown))
      net_refuse_place ("mrm_explore", job.what, unknown{1}, job.places);
    endif
  endif
  error ("mrm:model", "mrm_explore: %s fails in %s: %s",
         job.what, marking (job, tokens, 1), failure.message);
endfunction

function refuse_scalar_code (job, symptom)
  error ("mrm:model",
         ["mrm_explore: %s is not vectorised: %s.  Each place comes as a ", ...
          "column, with a row for each marking.  Write .* ./ .^ for ", ...
          "* / ^, & | for && ||, min (a, b) for min ([a, b]) and ", ...
          "merge (c, a, b) for if; or use arrayfun"], job.what, symptom);
endfunction

function text = marking (job, tokens, i)
  text = text_of_marking ([cellindexmat(tokens, i){:}], job.places);
endfunction
