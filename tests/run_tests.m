## SPDX-License-Identifier: GPL-3.0-or-later

## Run the tests of the loaded package and exit with status 1 if any fails.
## The environment variable MRM_TESTS, a regular expression, selects files by
## name.

root = fileparts (which ("mrm_model"));
if (isempty (root))
  error ("mrm:usage", "run_tests: run \"pkg load performability\" first");
endif
addpath (fullfile (root, "tests", "support"));

files = [glob(fullfile (root, "*.m")); glob(fullfile (root, "private", "*.m"))];
has_tests = @(file) ! isempty (regexp (fileread (file), '^\s*%!(?!demo)[a-z]',
                                       "once", "lineanchors"));
files = [files(cellfun (has_tests, files));
         glob(fullfile (root, "tests", "*-tst"))];

passed = failed = 0;
only = getenv ("MRM_TESTS");
for file = files'
  name = file{1}(numel (root) + 2:end);
  if (! isempty (only) && isempty (regexp (name, only, "once")))
    continue;
  endif
  start = tic ();
  result = run_test_file (file{1});
  printf ("%-32s %4d ok %6.1f s", name, result.passed, toc (start));
  if (result.skipped > 0)
    printf ("  %d skipped", result.skipped);
  endif
  if (result.failed > 0)
    printf ("  %d FAILED\n%s", result.failed, result.log);
  endif
  printf ("\n");
  fflush (stdout);
  passed += result.passed;
  failed += result.failed;
endfor

if (passed + failed == 0)
  printf ("No test file matches \"%s\".\n", only);
endif
printf ("%d passed, %d failed\n", passed, failed);
exit (failed > 0 || passed == 0);
