## SPDX-License-Identifier: GPL-3.0-or-later

## By how many bytes the resident memory peaks above its present size during
## CALL, as Linux counts it; NaN on other systems.  RESULT is the call's output.

function [bytes, result] = resident_growth (call)
  fid = fopen ("/proc/self/clear_refs", "w");
  if (fid < 0)
    bytes = NaN;
    result = call ();
    return;
  endif
  ## This resets the recorded peak to the present size.
  fputs (fid, "5");
  fclose (fid);
  before = peak ();
  result = call ();
  bytes = peak () - before;
endfunction

function bytes = peak ()
  bytes = 1024 * str2double (regexp (fileread ("/proc/self/status"),
                                     'VmHWM:\s*(\d+)', "tokens", "once"));
endfunction
