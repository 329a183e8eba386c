## SPDX-License-Identifier: GPL-3.0-or-later

## Print a table with each computed value beside the paper's, misprints marked.
## COMPUTED and the cell of strings PRINTED have a row for each time in T and a
## column for each of the HEADINGS.

function print_comparison (caption, t, headings, computed, printed)
  wrong = cellfun (@is_misprint, printed, num2cell (computed));
  printf ("\n%s\n", caption);
  ## Three pairs of columns fill a terminal's 80 characters.
  for first = 1:3:columns (computed)
    part = first:min (first + 2, columns (computed));
    printf ("\n%5s%s\n", "", sprintf ("%23s  ", headings{part})(1:end-2));
    printf ("%5s%s\n", "t",
            deblank (repmat ("     computed   printed  ", 1, numel (part))));
    for i = 1:numel (t)
      row = sprintf ("%5g", t(i));
      for j = part
        row = [row, sprintf("%13.6g %9s %s", computed(i,j), printed{i,j},
                            merge (wrong(i,j), "*", " "))];
      endfor
      printf ("%s\n", deblank (row));
    endfor
  endfor
  printf ("\n%d of %d printed values agree.", nnz (! wrong), numel (wrong));
  if (any (wrong(:)))
    printf ("  * Misprint: neither rounded nor cut off.");
  endif
  printf ("\n");
endfunction
