## SPDX-License-Identifier: GPL-3.0-or-later

## The model in FILE, which is not a table, and in the files that go with it.
## FORMAT is what __mrm_detect__ made of FILE.

function [m, info] = file_read_explicit (options, file, format)
  alone = {"drn", "matrixmarket"};
  if (any (strcmp (format, alone)) || any (strcmp (options.format, alone)))
    if (! isempty (options.companions))
      error ("mrm:argument", "mrm_read: the format of %s has no companions",
             file);
    endif
    files = struct ("name", file, "role", "transitions", "number", 0);
  else
    files = file_companions (file, options.companions);
  endif
  main = choose_file (files, "transitions", file);
  format = choose_format (options, main);
  [rewards, names, index] = choose_rewards (options, files, file, main);
  parts = [{main, choose_file(files, "labels", file), ...
            choose_file(files, "variables", file)}, rewards];
  used = parts(! cellfun ("isempty", parts))';
  for i = 2:numel (used)
    refuse_foreign (used{i}, __mrm_detect__ (options, used{i}), {"packed"});
  endfor

  options.continuous = ! isempty (options.format);
  [m, notes, inner] = __mrm_read__ (options, format, parts);
  if (isempty (names))
    names = inner;
    index = file_reward_structure (options, main, names);
  endif
  for i = 1:numel (notes)
    warning ("mrm:file", "mrm_read: %s", notes{i});
  endfor
  info = struct ("format", format, "files", {used}, "rewards", {names},
                 "reward", index);
endfunction

function format = choose_format (options, file)
  format = __mrm_detect__ (options, file);
  refuse_foreign (file, format, {"packed", "source", "matlab", "empty"});
  if (! isempty (options.format))
    format = options.format;
  elseif (any (strcmp (format, {"unknown", "table"})))
    ## This parser names the line that is wrong.
    format = "prism";
  endif
  if (options.transpose && ! strcmp (format, "matrixmarket"))
    error ("mrm:argument",
           "mrm_read: \"transpose\" applies only to MatrixMarket files");
  endif
endfunction

function refuse_foreign (file, format, formats)
  if (! any (strcmp (format, formats)))
    return;
  endif
  switch (format)
    case "packed"
      cause = [" is a workbook or an archive other than gzip; save it as ", ...
               "CSV, or unpack it"];
    case "source"
      cause = sprintf ([" is in the PRISM language; export its states with", ...
                        "\n  prism %s -exportmodel model.all\n", ...
                        "and read model.tra"], file);
    case "matlab"
      cause = [" is code for Matlab, which is never evaluated; export the ", ...
               "model without -exportmatlab"];
    case "empty"
      cause = " is empty";
  endswitch
  error ("mrm:file", "mrm_read: %s%s", file, cause);
endfunction

## The name of the one among FILES that has the ROLE, or "".  Of several, the
## GIVEN file wins, and then one that is compressed as it is.
function name = choose_file (files, role, given)
  names = {files(strcmp ({files.role}, role)).name};
  if (any (strcmp (names, given)))
    names = {given};
  elseif (numel (names) == 2 && strcmp ([names{1}, ".gz"], names{2}))
    names = names(1 + endsWith (given, ".gz"));
  elseif (numel (names) > 1)
    error ("mrm:file", ["mrm_read: both %s and %s could hold the %s; name ", ...
                        "the files to use in the option \"companions\""],
           names{1:2}, strrep (role, "rates", "reward rates"));
  endif
  name = ["", names{:}];
endfunction

## The files of rates and of impulses to read, the NAMES of all the structures,
## and the INDEX of the chosen one.
function [pair, names, index] = choose_rewards (options, files, given, main)
  files = files(ismember ({files.role}, {"rates", "impulses"}));
  numbers = unique ([files.number]);
  pairs = cell (numel (numbers), 2);
  names = cell (numel (numbers), 1);
  for i = 1:numel (numbers)
    own = files([files.number] == numbers(i));
    pairs(i,:) = {choose_file(own, "rates", given), ...
                  choose_file(own, "impulses", given)};
    names{i} = structure_name (options, pairs(i,:));
  endfor
  pair = {"", ""};
  index = 0;
  if (isempty (names))
    return;
  endif

  index = find (any (strcmp (pairs, given), 2));
  if (isempty (index) || ! isempty (options.reward))
    index = file_reward_structure (options, main, names);
    if (! ischar (options.reward) && any (numbers)
        && ! isequal (numbers, 1:numel (numbers)))
      warning ("mrm:file", ["mrm_read: the reward files of %s are not ", ...
                            "numbered from 1 on; structure %d is taken to ", ...
                            "be %s"],
               main, index, strtrim (strjoin (pairs(index,:))));
    endif
  endif
  pair = pairs(index,:);
endfunction

function name = structure_name (options, pair)
  name = "";
  for file = pair(! cellfun ("isempty", pair))
    [~, own] = __mrm_detect__ (options, file{1});
    if (isempty (name))
      name = own;
    elseif (! isempty (own) && ! strcmp (own, name))
      error ("mrm:file", ["mrm_read: %s and %s belong to different reward ", ...
                          "structures, \"%s\" and \"%s\""], pair{:}, name, own);
    endif
  endfor
endfunction
