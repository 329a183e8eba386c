## SPDX-License-Identifier: GPL-3.0-or-later

## Give a PART from transform_parts its first source, with its survey, if it has
## none yet.  GOAL is that of transform_invert.

function part = transform_open (options, part, t, goal)
  if (! isfield (part, "sources"))
    source = transform_source (options, part, t, 1, part.relative);
    ## The damped series magnify the error of the mass no more than once.
    part.sources = {transform_survey(source, goal / 16)};
    part.tilts = {};
  endif
endfunction
