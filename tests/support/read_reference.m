## SPDX-License-Identifier: GPL-3.0-or-later

## The table NAME of tests/reference/ as a struct of columns: numeric where
## every entry is a number, and otherwise a cell of strings.

function table = read_reference (name)
  tests = fileparts (fileparts (mfilename ("fullpath")));
  text = fileread (fullfile (tests, "reference", name));
  cells = regexp (strsplit (strtrim (text), "\n")', ",", "split");
  cells = strtrim (vertcat (cells{:}));
  for column = cells
    values = str2double (column(2:end));
    if (any (isnan (values)))
      values = column(2:end);
    endif
    table.(column{1}) = values;
  endfor
endfunction
