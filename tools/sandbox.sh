#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: sandbox.sh SANDBOX
# Bring the package that is installed in SANDBOX up to date with the working
# tree. It is built in a lasting copy, so only what changed is recompiled.
set -eu

mkdir -p "$1"
sandbox=$(cd "$1" && pwd)
copy=$sandbox/source
cd "$(dirname "$0")/.."

# Objects are void when the toolchain or the flags change.
recipe=$(
  mkoctfile --version 2>&1
  echo "${EXTRA_CFLAGS-} | ${EXTRA_LDFLAGS-} | ${EMULATE-}"
  cksum src/Makefile
)
contents=$(echo "$recipe" && tools/sources.sh | xargs cksum)
[ "$contents" != "$(cat "$sandbox/contents" 2>/dev/null)" ] || exit 0

echo "Building and installing the package in $sandbox"
rm -f "$sandbox/contents"
[ "$recipe" = "$(cat "$sandbox/recipe" 2>/dev/null)" ] || rm -rf "$copy"
echo "$recipe" >"$sandbox/recipe"

mkdir -p "$copy/src"
# What was linked may hold code of a source that is gone.
(cd "$copy" && find src -name '*.[ch]') | while read -r file; do
  [ -e "$file" ] || rm -f "$copy/$file" "$copy"/src/*.mex "$copy"/src/obj/*.a \
    "$copy/src/obj/$(echo "${file%.?}" | sed 's,^src/,,')"*.[do]
done
find "$copy" -mindepth 1 -maxdepth 1 ! -name src -exec rm -rf {} +
tools/sources.sh | while read -r file; do
  if ! cmp -s "$file" "$copy/$file"; then
    mkdir -p "$copy/$(dirname "$file")"
    cp "$file" "$copy/$file"
  fi
done

tools/install.sh "$sandbox" "$copy"
echo "$contents" >"$sandbox/contents"
