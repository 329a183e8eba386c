## SPDX-License-Identifier: GPL-3.0-or-later

## Run CHECK on each element of the struct array TABLE, and list all that fail,
## by their fields `name` and `method`.

function assert_each (table, check)
  assert (! isempty (table));
  faults = {};
  for i = 1:numel (table)
    try
      check (table(i));
    catch failure;
      faults{end+1} = sprintf ("%d, %s, %s: %s", i, table(i).name,
                               table(i).method, failure.message);
    end_try_catch
  endfor
  if (! isempty (faults))
    error ("%s\n", faults{:});
  endif
endfunction
