## SPDX-License-Identifier: GPL-3.0-or-later

## Run each bench_*.m of this folder against the loaded package, and exit with
## status 1 if a target is missed.  A benchmark is a function that takes a scale
## and returns, for each line it has printed, whether the target was met.
##
## MRM_BENCH        a regular expression that selects files by name
## MRM_BENCH_SCALE  shrinks the large models by this factor, for a trial run;
##                  the targets are set for 1

folder = fileparts (make_absolute_filename (mfilename ("fullpath")));
addpath (folder, fullfile (fileparts (folder), "support"));
warning ("error", "mrm:accuracy");

scale = 1;
if (! isempty (getenv ("MRM_BENCH_SCALE")))
  scale = str2double (getenv ("MRM_BENCH_SCALE"));
  if (! (scale > 0 && scale <= 1))
    error ("mrm:usage", "run_bench: MRM_BENCH_SCALE must be in (0, 1]");
  endif
endif
printf ("Octave %s, %d processors, models at scale %g\n", version (), nproc (),
        scale);

met = [];
only = getenv ("MRM_BENCH");
for file = glob (fullfile (folder, "bench_*.m"))'
  [~, name] = fileparts (file{1});
  if (isempty (only) || ! isempty (regexp (name, only, "once")))
    printf ("\n%s\n", name);
    met = [met, feval(name, scale)];
  endif
endfor

if (isempty (met))
  printf ("No benchmark matches \"%s\".\n", only);
endif
printf ("\n%d met, %d missed\n", nnz (met), nnz (! met));
exit (isempty (met) || ! all (met));
