## SPDX-License-Identifier: GPL-3.0-or-later

## The code of all @example blocks in the Texinfo help of the function NAME.
## Shown output is left out: from @result{} or @print{} to the end of the line,
## and the lines below that are indented at least as far as that mark.

function code = help_examples (name)
  blocks = regexp (get_help_text (name), '@example\s*?\n(.*?)@end example',
                   "tokens");
  code = "";
  for block = blocks
    output_column = Inf;
    for line = strsplit (block{1}{1}, "\n")
      text = line{1};
      if (all (isspace (text(1:min (end, output_column))))
          || ! isempty (regexp (text, '^\s*@(end )?group', "once")))
        continue;
      endif
      mark = regexp (text, '@(result|print)\{\}', "once");
      output_column = min ([mark - 1, Inf]);
      code = [code, text(1:min (end, output_column)), "\n"];
    endfor
  endfor
  code = regexprep (code, '@([@{}])', "$1");
endfunction
