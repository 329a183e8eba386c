#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: lint.sh SCRATCH
# Run every static check, and fail at the end if any of them failed.
set -u

mkdir -p "$1"
scratch=$(cd "$1" && pwd)
cd "$(dirname "$0")/.." || exit
unset MAKEFLAGS MFLAGS MAKELEVEL
jobs=$(nproc)
status=0

sources() { tools/sources.sh | grep -E "$1"; }

echo "Octave's parser"
MRM_FILES=$(sources '(\.m|-tst)$') \
  octave-cli --norc --no-history -q tools/lint_octave.m || status=1

# tsort fails on a circle. A module is a header with the C file of its name.
echo "Circles of includes, among modules and among folders"
edges=$(cd src/core && grep -o '^#include "[^"]*"' ./*/*.[ch] |
  sed 's,^\./,,; s,\.[ch]:#include ", ,; s,\.h"$,,')
echo "$edges" | tsort >/dev/null || status=1
echo "$edges" | sed 's,/[^ ]*,,g' | tsort >/dev/null || status=1

echo "clang-format"
sources '\.[ch]$' | xargs clang-format --dry-run -Werror || status=1

echo "Build with -Werror"
make -s -j "$jobs" -C src OUT="$scratch" EXTRA_CFLAGS=-Werror || status=1

echo "clang-tidy"
sources '\.c$' | xargs -P "$jobs" -I {} clang-tidy --quiet {} -- \
  -std=c11 -fopenmp-simd -fexceptions -Isrc/core -Isrc \
  -isystem "$(mkoctfile -p OCTINCLUDEDIR)" >"$scratch/tidy.log" 2>&1 || status=1
grep -v 'warnings\? generated\.$' "$scratch/tidy.log"

exit $status
