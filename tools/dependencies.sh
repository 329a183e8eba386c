#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: dependencies.sh [lint|test|fuzz]
# Install what is missing on Debian and its relatives; elsewhere, name it.
set -eu

has_command() { command -v "$1" >/dev/null; }
has_header() { echo "#include <$2>" | "$1" -E -x c - >/dev/null 2>&1; }
has_mex() { [ -f "$(mkoctfile -p OCTINCLUDEDIR 2>/dev/null)/mex.h" ]; }
has_fuzzer() {
  echo 'int LLVMFuzzerTestOneInput(void) { return 0; }' |
    clang -fsanitize=fuzzer,address -x c -o /dev/null - 2>/dev/null
}
is_debian() { has_command apt-get && has_command dpkg-query; }

# For what has no portable probe, and so is asked for on Debian only.
has_package() {
  ! is_debian ||
    dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'
}

packages=
names=

# need PACKAGE DESCRIPTION PROBE...
need() {
  package=$1
  name=$2
  shift 2
  if ! "$@"; then
    packages="$packages $package"
    names="$names  $name
"
  fi
}

need octave "GNU Octave 7 or later" has_command octave-cli
need octave-dev "Octave's headers and mkoctfile" has_mex
need gcc "a C compiler" has_command cc
need texinfo "Texinfo (makeinfo)" has_command makeinfo
need libsuitesparse-dev "SuiteSparse's headers" has_header cc suitesparse/klu.h
need zlib1g-dev "zlib's headers" has_header cc zlib.h
need libopenblas-dev "OpenBLAS" has_package libopenblas-dev
need gnuplot-nox "gnuplot" has_command gnuplot
need fonts-freefont-otf "the FreeFont fonts" has_package fonts-freefont-otf
if [ "${1-}" = lint ]; then
  need clang-format "clang-format" has_command clang-format
  need clang-tidy "clang-tidy" has_command clang-tidy
fi
if [ "${1-}" = test ]; then
  need octave-parallel "Octave's parallel package" has_package octave-parallel
fi
if [ "${1-}" = fuzz ]; then
  need clang "Clang" has_command clang
  need libclang-rt-dev "Clang's libFuzzer" has_fuzzer
fi
[ -n "$packages" ] || exit 0

if ! is_debian; then
  printf 'Please install these, then try again:\n%s' "$names" >&2
  exit 1
fi

sudo=
if [ "$(id -u)" -ne 0 ]; then
  if ! has_command sudo; then
    echo "Please run as root: apt-get install$packages" >&2
    exit 1
  fi
  sudo=sudo
fi

echo "Installing missing Debian packages${sudo:+ with sudo}:$packages"
$sudo apt-get -qq update
# $packages is a list, to be split into words.
$sudo env DEBIAN_FRONTEND=noninteractive \
  apt-get -qq install --no-install-recommends $packages
