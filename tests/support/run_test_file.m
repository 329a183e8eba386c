## SPDX-License-Identifier: GPL-3.0-or-later

## Run the test blocks of FILE from its own folder, as "pkg test" does.
## RESULT has the counts passed, failed and skipped, and the text of the log.
##
## The counts of Octave's test function miss a broken %!shared or %!function
## block, an indented block and a file without tests.  Here each is a failure.

function result = run_test_file (file)
  log_file = tempname ();
  fid = fopen (log_file, "w");
  old_folder = cd (fileparts (file));
  unwind_protect
    [passed, total, ~, ~, missing, skipped] = test (file, "quiet", fid);
  unwind_protect_cleanup
    cd (old_folder);
    fclose (fid);
    log = fileread (log_file);
    delete (log_file);
  end_unwind_protect

  skipped += missing;
  if (total + skipped == 0)
    log = [log, "!!!!! no test ran\n"];
  endif
  if (regexp (fileread (file), '^[ \t]+%!', "once", "lineanchors"))
    log = [log, "!!!!! an indented test line was ignored\n"];
  endif
  failed = max (total - passed, numel (regexp (log, '^!!!!!', "lineanchors")));
  result = struct ("passed", passed, "failed", failed, "skipped", skipped,
                   "log", log);
endfunction
