## SPDX-License-Identifier: GPL-3.0-or-later

## Run SETUP and then CALL in a child Octave, and send it Ctrl-C about SECONDS
## after its start.  AFTER runs as the interrupt unwinds.  OUTPUT is what CALL
## and AFTER printed.  It is an error if CALL ends by itself or does not stop.

function output = run_interrupted (setup, call, after, seconds)
  folders = strsplit (path (), pathsep ());
  ours = cellfun (@(f) ! isempty (glob (fullfile (f, "*mrm_*"))), folders);
  folders = [folders(ours), {fileparts(mfilename ("fullpath"))}];
  folders = cellfun (@make_absolute_filename, folders, "UniformOutput", false);
  mark = @(word) sprintf ("printf ('<%s>'); fflush (stdout);", word);

  script = [tempname(), ".m"];
  fid = fopen (script, "w");
  remove = onCleanup (@() delete (script));
  fprintf (fid, "addpath ('%s');\n", strrep (folders, "'", "''"){:});
  fprintf (fid, "%s\n", "crash_dumps_octave_core (false);", setup,
           "unwind_protect", mark ("started"), call, mark ("ended"),
           "unwind_protect_cleanup", after, mark ("stopped"),
           "end_unwind_protect");
  fclose (fid);

  ## A busy machine may need longer to reach the call.
  octave = fullfile (OCTAVE_HOME (), "bin", "octave-cli");
  for delay = seconds * [1 4 16]
    [status, text] = system (sprintf (["timeout --foreground -k 10 -s INT ", ...
                                       "%g '%s' --norc --no-history -q ", ...
                                       "'%s' 2>&1"], delay, octave, script));
    if (status != 124 || index (text, "<started>"))
      break;
    endif
  endfor

  ## timeout gives 124 if the signal was sent and enough, 137 if it had to kill.
  output = regexp (text, '<started>(.*)<stopped>', "tokens", "once");
  if (status != 124 || isempty (output) || index (text, "<ended>"))
    error ("the call was not stopped by Ctrl-C (status %d):\n%s", status, text);
  endif
  output = output{1};
endfunction
