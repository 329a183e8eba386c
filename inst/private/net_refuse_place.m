## SPDX-License-Identifier: GPL-3.0-or-later

## The error for a NAME that WHAT uses and that is none of the PLACES.

function net_refuse_place (caller, what, name, places)
  error ("mrm:model",
         "%s: %s names the unknown place \"%s\"; the places are %s",
         caller, what, name, strjoin (places(:)', ", "));
endfunction
