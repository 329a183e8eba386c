#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: octave.sh SANDBOX CODE
# Run Octave CODE with the package that is installed in SANDBOX loaded.
# PRELOAD names a library to preload into Octave alone.
set -eu

MRM_SANDBOX=$(cd "$1" && pwd)
export MRM_SANDBOX
exec env ${PRELOAD:+"LD_PRELOAD=$PRELOAD"} \
  octave-cli --norc --no-history --no-window-system -q --eval "
    crash_dumps_octave_core (false);
    pkg ('local_list', fullfile (getenv ('MRM_SANDBOX'), 'packages', 'list'));
    pkg load performability;
    $2"
