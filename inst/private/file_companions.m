## SPDX-License-Identifier: GPL-3.0-or-later

## The files of the model to which FILE belongs, FILE included: those in the
## cell NAMED or, if that is not a cell, those beside it.  Each has a name, a
## role as in file_role, and the number of its reward structure, or 0.
##
## That number stands before the ending, so m12.srew goes with the first of
## m12.tra, m1.tra and m.tra that exists.

function files = file_companions (file, named)
  if (iscell (named))
    files = describe_files (unique ([{file}, named(:)']));
    bad = find (strcmp ({files.role}, "") & ! strcmp ({files.name}, file), 1);
    if (! isempty (bad))
      error ("mrm:argument", ["mrm_read: the ending of the companion %s ", ...
                              "does not tell what it holds"], files(bad).name);
    endif
  else
    files = describe_files (unique ([{file}, neighbours(file)]));
    files = files(! strcmp ({files.role}, "") | strcmp ({files.name}, file));
  endif
  given = strcmp ({files.name}, file);
  if (isempty (files(given).role))
    files(given).role = "transitions";
  endif
  stems = {files(strcmp ({files.role}, "transitions")).stem};
  owners = cell (size (files));
  for i = 1:numel (files)
    [owners{i}, files(i).number] = owner (files(i), stems);
  endfor
  if (! iscell (named))
    files = files(strcmp (owners, owners{given}));
  endif
  if (! any (strcmp ({files.role}, "transitions")))
    error ("mrm:file", ["mrm_read: %s has no transitions, and there is no ", ...
                        "%s.tra to go with it"], file, owners{given});
  endif
endfunction

function files = describe_files (names)
  [roles, stems] = cellfun (@file_role, names, "UniformOutput", false);
  files = struct ("name", names, "role", roles, "stem", stems, "number", 0);
endfunction

## The files whose names begin as that of FILE does, up to its last digits.
function names = neighbours (file)
  [~, stem] = file_role (file);
  split = max ([0, find(any (file == filesep ("all")(:), 1))]);
  folder = file(1:split);
  start = stem(split+1:end);
  start = start(1:max ([0, find(start < "0" | start > "9")]));
  [names, failed, cause] = readdir ([folder, "."]);
  if (failed)
    warning ("mrm:file", "mrm_read: cannot look for the companions of %s: %s",
             file, cause);
  endif
  if (! isempty (start))
    names = names(strncmp (names, start, numel (start)));
  endif
  names = cellfun (@(name) [folder, name], names(:)', "UniformOutput", false);
endfunction

function [stem, number] = owner (file, stems)
  stem = file.stem;
  number = 0;
  if (any (strcmp (file.role, {"rates", "impulses"})))
    last = numel (stem);
    while (! any (strcmp (stem(1:last), stems)))
      if (last == 0 || stem(last) < "0" || stem(last) > "9")
        return;
      endif
      last--;
    endwhile
    number = str2double (["0", stem(last+1:end)]);
    stem = stem(1:last);
  endif
endfunction
