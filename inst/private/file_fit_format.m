## SPDX-License-Identifier: GPL-3.0-or-later

## The names, labels and variables of the model M that FORMAT can hold, as the
## JOB of __mrm_write__, and a phrase in LOST for each thing that it cannot.

function [job, lost] = file_fit_format (m, format)
  job = struct ("format", format, "names", {{}});
  lost = {};
  table = any (strcmp (format, {"csv", "tsv"}));

  if (! table && ! isempty (m.names))
    lost{end+1} = "the names of the states";
  elseif (numel (unique (m.names)) < numel (m.names))
    lost{end+1} = "the names of the states, since they are not distinct";
  elseif (! is_text (sprintf ("%s ", "", m.names{:})))
    lost{end+1} = "the names of the states, since they are not text in UTF-8";
  else
    job.names = m.names;
  endif

  ## The label init is the start.
  start = m.initial(:) > 0;
  names = fieldnames (m.labels)';
  fits = (! table & ! strcmp (names, "init")
          & cellfun (@(name) is_word (name, strcmp (format, "drn")), names));
  implied = strcmp (names, "init");
  if (any (implied))
    implied &= isequal (m.labels.init, start);
  endif
  lost = [lost, listed("label", names(! (fits | implied)))];
  job.label_names = [{"init"}, names(fits)];
  job.labels = double ([start, struct2cell(m.labels){fits}]);
  if (! table && nnz (start) > 1)
    lost{end+1} = sprintf (["the start distribution (its %d states get ", ...
                            "the label init, without weights)"], nnz (start));
  endif

  names = fieldnames (m.variables)';
  values = struct2cell (m.variables)';
  fits = (strcmp (format, "prism") & cellfun (@isvarname, names)
          & cellfun (@(x) all (x == fix (x) & abs (x) < 2^31), values));
  lost = [lost, listed("variable", names(! fits))];
  job.variable_names = names(fits);
  job.variables = [values{fits}];
endfunction

function yes = is_text (bytes)
  try
    back = native2unicode (unicode2native (bytes, "UTF-16LE"), "UTF-16LE");
    yes = strcmp (back, bytes) && all (bytes != 0);
  catch
    yes = false;
  end_try_catch
endfunction

## Whether no reader takes NAME for two labels, a comment or a list of rewards.
function yes = is_word (name, may_have_spaces)
  code = double (name);
  yes = (! isempty (name) && all (code >= 33 - may_have_spaces & name != '"')
         && ! any (name(1) == "#[!/ ") && name(end) != " " && is_text (name));
endfunction

function phrase = listed (noun, names)
  phrase = {};
  if (! isempty (names))
    shown = sprintf (", \"%s\"", names{1:min (end, 8)})(3:end);
    if (numel (names) > 8)
      shown = sprintf ("%s and %d more", shown, numel (names) - 8);
    endif
    phrase = {sprintf("the %s%s %s", noun, merge (isscalar (names), "", "s"),
                      shown)};
  endif
endfunction
