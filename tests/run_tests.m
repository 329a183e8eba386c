## SPDX-License-Identifier: GPL-3.0-or-later

## One of the processes of tools/test.sh.  It runs each test file of the loaded
## package that no other has claimed in the folder MRM_CLAIMS, and leaves its
## counts there.  MRM_TESTS, a regular expression, selects files by name.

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

only = getenv ("MRM_TESTS");
for file = files'
  name = file{1}(numel (root) + 2:end);
  if (! isempty (only) && isempty (regexp (name, only, "once")))
    continue;
  endif
  ## Only one process can make a folder.
  claim = fullfile (getenv ("MRM_CLAIMS"), strrep (name, filesep (), "-"));
  [made, message] = mkdir (claim);
  if (! made || ! isempty (message))
    continue;
  endif
  start = tic ();
  result = run_test_file (file{1});
  line = sprintf ("%-32s %4d ok %6.1f s", name, result.passed, toc (start));
  if (result.skipped > 0)
    line = [line, sprintf("  %d skipped", result.skipped)];
  endif
  if (result.failed > 0)
    line = [line, sprintf("  %d FAILED\n%s", result.failed, result.log)];
  endif
  puts ([line, "\n"]);
  fflush (stdout);
  dlmwrite (fullfile (claim, "counts"), [result.passed, result.failed], " ");
endfor
