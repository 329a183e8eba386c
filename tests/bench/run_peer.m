## SPDX-License-Identifier: GPL-3.0-or-later

## The SECONDS and the VALUES of the Python peer "storm" or "scipy" on a model
## that SAVE_TO (FILE) writes.  With the name alone, whether the peer is there.
## MRM_PYTHON names the interpreter, such as that of a virtual environment.

function [seconds, values] = run_peer (name, save_to, t)
  python = merge (isempty (getenv ("MRM_PYTHON")), "python3",
                  getenv ("MRM_PYTHON"));
  is_storm = strcmp (name, "storm");
  if (nargin == 1)
    module = merge (is_storm, "stormpy", "scipy");
    [status, version] = system (sprintf (
      "'%s' -c 'import %s as m; print(m.__version__)' 2>/dev/null", python,
      module));
    seconds = (status == 0);
    printf ("  %s %s\n", module,
            merge (seconds, strtrim (version),
                   "is absent, so skipped; see MRM_PYTHON"));
    return;
  endif
  file = [tempname(), merge(is_storm, ".drn", ".mat")];
  save_to (file);
  remove = onCleanup (@() unlink (file));
  script = fullfile (fileparts (mfilename ("fullpath")), "peers.py");
  [status, output] = system (sprintf ("'%s' '%s' %s '%s' %.17g", python, script,
                                      name, file, t));
  if (status != 0)
    error ("run_peer: %s failed: %s", name, output);
  endif
  numbers = str2double (strsplit (strsplit (strtrim (output), "\n"){end}));
  seconds = numbers(1);
  values = numbers(2:end);
endfunction
