## SPDX-License-Identifier: GPL-3.0-or-later

## Write FILES, a cell of names and contents in turn, into a new folder, which
## lasts as long as REMOVE.  PATHS are their full names.  A name that ends in
## ".gz" gets its content gzipped.

function [paths, remove] = with_files (files)
  [folder, remove] = scratch_folder ();
  paths = strcat ([folder, filesep()], files(1:2:end));
  for i = 1:numel (paths)
    fid = fopen (paths{i}, merge (endsWith (paths{i}, ".gz"), "wbz", "wb"));
    fwrite (fid, files{2*i});
    fclose (fid);
  endfor
endfunction
