## SPDX-License-Identifier: GPL-3.0-or-later

## mrm_read, with any options, on the first of FILES, which are as for
## with_files.  WARNED is the message of the last warning mrm:file, or "".

function [m, info, warned] = read_files (files, varargin)
  [paths, remove] = with_files (files);
  lastwarn ("");
  evalc ("[m, info] = mrm_read (paths{1}, varargin{:});");
  [warned, id] = lastwarn ();
  assert (isempty (warned) || strcmp (id, "mrm:file"), warned);
  assert (nargout > 2 || isempty (warned), warned);
  info.files = strrep (info.files, [fileparts(paths{1}), filesep()], "");
endfunction
