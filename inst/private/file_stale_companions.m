## SPDX-License-Identifier: GPL-3.0-or-later

## The files beside STEM, other than the cell WRITTEN, that could be taken for
## parts of the model of that stem.

function stale = file_stale_companions (stem, written)
  folder = stem(1:max ([0, find(stem == "/" | stem == filesep ())]));
  base = stem(numel (folder)+1:end);
  names = readdir ([folder, "."]);
  stale = {};
  for name = names(strncmp (names, [base, "."], max (1, numel (base))))'
    file = [folder, name{1}];
    [role, own] = file_role (file);
    ## PRISM numbers reward structures; but m1.srew may belong to m1.tra.
    number = own(numel (stem)+1:end);
    numbered = (any (strcmp (role, {"rates", "impulses"}))
                && all (isdigit (number))
                && ! any (isfile ({[own, ".tra"], [own, ".tra.gz"]})));
    if (! isempty (role) && (strcmp (own, stem) || numbered)
        && ! any (strcmp (file, written)))
      stale{end+1} = file;
    endif
  endfor
endfunction
