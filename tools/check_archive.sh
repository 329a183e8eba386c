#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: check_archive.sh SANDBOX ARCHIVE
# Install ARCHIVE, then use help, demo and pkg test from an unrelated folder.
set -eu

tools=$(cd "$(dirname "$0")" && pwd)
echo "Installing $2"
"$tools/install.sh" "$1" "$2"
cd "$1"

# "make test" runs the whole suite. One file that needs the gateways, the
# support functions and the reference data shows that pkg test finds them.
find packages -name '*-tst' ! -name example-tst -delete

if ! "$tools/octave.sh" . '
  warning ("off", "Octave:gnuplot-graphics");
  set (0, "defaultfigurevisible", "off");
  help mrm_moments
  demo mrm_moments 1
  pkg test performability' >log 2>&1 </dev/null ||
  ! grep -q -e '-- .*mrm_moments (' log ||
  ! grep -q '^mrm_moments example 1:' log ||
  ! grep -q 'example-tst \.* *\(PASS\|pass\)' log ||
  ! grep -q '^ *FAIL  *0$' log ||
  grep -q 'example 1: failed' log || grep -q '^!!!!!' fntests.log; then
  cat log
  exit 1
fi
echo "help, demo and pkg test work"
