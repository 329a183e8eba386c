#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: install.sh SANDBOX SOURCE
# Run "pkg install" on SOURCE, a folder or an archive, into SANDBOX/packages,
# leaving the user's and the system's packages alone.
set -eu

rm -rf "$1/packages"
mkdir -p "$1/packages"
MRM_PREFIX=$(cd "$1/packages" && pwd)
MRM_SOURCE=$2
export MRM_PREFIX MRM_SOURCE

# pkg starts a make of its own, which must not inherit the caller's settings.
unset MAKEFLAGS MFLAGS MAKELEVEL
octave-cli --norc --no-history --no-window-system -q --eval '
  prefix = getenv ("MRM_PREFIX");
  pkg ("prefix", prefix, prefix);
  pkg ("local_list", fullfile (prefix, "list"));
  pkg ("global_list", fullfile (prefix, "global_list"));
  pkg ("install", "-local", make_absolute_filename (getenv ("MRM_SOURCE")));'
