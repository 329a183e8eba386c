## SPDX-License-Identifier: GPL-3.0-or-later

## Check the files named in MRM_FILES, one a line: their layout, and that they
## and their test blocks parse without a warning.  Nothing is executed.

1;

function faults = layout_faults (lines)
  faults = {};
  if (! strcmp (lines{1}, "## SPDX-License-Identifier: GPL-3.0-or-later"))
    faults{end+1} = "line 1: no licence line";
  endif
  rules = {'^.{81}', "more than 80 columns"
           '\t',     "a tab"
           '\s$',    "trailing space"
           '^\s+%!', "an indented test line, which Octave ignores"};
  for rule = rules'
    for i = find (! cellfun ("isempty", regexp (lines, rule{1}, "once")))
      faults{end+1} = sprintf ("line %d: %s", i, rule{2});
    endfor
  endfor
endfunction

function faults = parser_faults (file)
  try
    faults = {strtrim(evalc ("__parse_file__ (file);"))};
    faults(cellfun ("isempty", faults)) = [];
  catch err;
    faults = {err.message};
  end_try_catch
endfunction

## The test blocks as a script with the same line numbers.
function code = test_code (lines)
  lines(! strncmp (lines, "%!", 2)) = {""};
  lines = regexprep (lines, '^%!(shared|testif|#).*', "");
  lines = regexprep (lines, '^%!(error|warning)\s*(<.*?>|id=\S+)?', "");
  lines = regexprep (lines, '^%!(x?test|demo)\s*(<.*?>)?', "");
  ## A %!function block may end without %!endfunction, so only its body stays.
  lines = regexprep (lines, '^%!(end)?function.*', "");
  code = ["1; ", strjoin(regexprep (lines, '^%!', ""), "\n"), "\n"];
endfunction

function faults = test_block_faults (lines)
  file = [tempname(), ".m"];
  fid = fopen (file, "w");
  fputs (fid, test_code (lines));
  fclose (fid);
  faults = strrep (parser_faults (file), file, "its test blocks");
  delete (file);
endfunction

warning ("off", "backtrace");
warning ("on", "Octave:missing-semicolon");
warning ("on", "Octave:variable-switch-label");

count = 0;
for file = strsplit (getenv ("MRM_FILES"), "\n")
  lines = regexp (fileread (file{1}), '\n', "split");
  faults = [layout_faults(lines), test_block_faults(lines)];
  if (endsWith (file{1}, ".m"))
    faults = [faults, parser_faults(make_absolute_filename (file{1}))];
  endif
  for fault = faults
    printf ("%s: %s\n", file{1}, fault{1});
  endfor
  count += numel (faults);
endfor
exit (count > 0);
