## SPDX-License-Identifier: GPL-3.0-or-later

## Check that mrm_read, with any options, refuses the first of FILES, which are
## as for with_files, with the identifier mrm:KIND and a message that matches
## PATTERN.  A string stands for the one file m.tra.

function assert_unread (kind, pattern, files, varargin)
  if (ischar (files))
    files = {"m.tra", files};
  endif
  [paths, remove] = with_files (files);
  assert_refused (["mrm:", kind], pattern, "mrm_read", paths{1}, varargin{:});
endfunction
