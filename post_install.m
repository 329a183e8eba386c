## SPDX-License-Identifier: GPL-3.0-or-later

## Install tests/ and demos/, which pkg would otherwise leave behind.

function post_install (desc)
  for folder = {"tests", "demos"}
    if (isfolder (folder{1}))
      copyfile (folder{1}, fullfile (desc.dir, folder{1}));
    endif
  endfor
endfunction
