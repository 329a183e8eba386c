## SPDX-License-Identifier: GPL-3.0-or-later

## What the name of FILE says that it holds: "transitions", "labels",
## "variables", "rates", "impulses" or "".  STEM is the name without that ending
## and without ".gz" or ".xz".

function [role, stem] = file_role (file)
  endings = {".tra", "transitions"; ".lab", "labels"; ".sta", "variables"
             ".state.rew", "rates"; ".trans.rew", "impulses"
             ".srew", "rates"; ".rewr", "rates"; ".rew", "rates"
             ".trew", "impulses"; ".rewi", "impulses"};
  role = "";
  stem = file(1:end-3*(ends_in (file, ".gz") || ends_in (file, ".xz")));
  for i = 1:rows (endings)
    if (ends_in (stem, endings{i,1}))
      role = endings{i,2};
      stem = stem(1:end-numel (endings{i,1}));
      return;
    endif
  endfor
endfunction

function yes = ends_in (name, ending)
  yes = strcmpi (name(max (1, end - numel (ending) + 1):end), ending);
endfunction
