## SPDX-License-Identifier: GPL-3.0-or-later

## Run CODE in a workspace of its own, with figures hidden, and return what it
## prints.  The warning mrm:accuracy is an error.

function output = run_snippet (code)
  warning ("off", "Octave:gnuplot-graphics", "local");
  warning ("error", "mrm:accuracy", "local");
  visible = get (0, "defaultfigurevisible");
  figures = get (0, "children");
  set (0, "defaultfigurevisible", "off", "currentfigure", []);
  unwind_protect
    output = evaluate (code);
  unwind_protect_cleanup
    delete (setdiff (get (0, "children"), figures));
    set (0, "defaultfigurevisible", visible);
  end_unwind_protect
endfunction

function __output__ = evaluate (__code__)
  __output__ = evalc (__code__);
endfunction
