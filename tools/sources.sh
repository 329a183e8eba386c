#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# List the package's source files, committed or not, without build products.
set -eu
cd "$(dirname "$0")/.."

for entry in COPYING DESCRIPTION INDEX Makefile README.md post_install.m \
  .ci .clang-format .clang-tidy demos docs inst src tests tools; do
  [ -e "$entry" ] || continue
  find "$entry" \( -path src/obj -o -path 'inst/*-api-v*' \) -prune -o \
    -type f ! -name '*.o' ! -name '*.mex' ! -name '*~' ! -name '.*.sw?' \
    ! -name fntests.log ! -name octave-workspace -print
done | LC_ALL=C sort
