## SPDX-License-Identifier: GPL-3.0-or-later

## Leave the current figure on screen or, if it is hidden, write it to NAME.png
## in the current folder and close it.

function finish_figure (name)
  if (strcmp (get (gcf (), "visible"), "on"))
    return;
  endif
  file = make_absolute_filename ([name, ".png"]);
  ## The cairo device needs no Ghostscript, but only gnuplot has it.
  warning ("off", "print:nogs", "local");
  print (merge (strcmp (graphics_toolkit (gcf ()), "gnuplot"), "-dpngcairo",
                "-dpng"), file);
  close ();
  printf ("Wrote %s\n", file);
endfunction
