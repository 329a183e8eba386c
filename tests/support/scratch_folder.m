## SPDX-License-Identifier: GPL-3.0-or-later

## A new folder, which is removed with its contents when GUARD is cleared.

function [folder, guard] = scratch_folder ()
  folder = tempname ();
  mkdir (folder);
  guard = onCleanup (@() remove (folder));
endfunction

function remove (folder)
  confirm_recursive_rmdir (false, "local");
  rmdir (folder, "s");
endfunction
