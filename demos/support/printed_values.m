## SPDX-License-Identifier: GPL-3.0-or-later

## The "printed" column of a table in tests/reference/, as a cell of strings,
## since the number of digits printed matters.

function printed = printed_values (name)
  root = fileparts (fileparts (fileparts (mfilename ("fullpath"))));
  text = fileread (fullfile (root, "tests", "reference", name));
  cells = regexp (strsplit (strtrim (text), "\n")', ",", "split");
  cells = vertcat (cells{:});
  printed = cells(2:end,strcmp (cells(1,:), "printed"));
endfunction
