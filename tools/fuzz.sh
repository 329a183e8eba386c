#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: fuzz.sh SCRATCH SECONDS
# Run each fuzz target whose name matches MRM_FUZZ, and fail if one finds a
# fault.  SCRATCH keeps the inputs that each has learnt, and those that failed.
set -eu

mkdir -p "$1/objects"
scratch=$(cd "$1" && pwd)
root=$(cd "$(dirname "$0")/.." && pwd)

compile() {
  clang -std=c11 -g -O1 -fno-omit-frame-pointer -Wall -Wextra -Wconversion \
    -Werror -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -I"$root/src/core" "$@"
}

cd "$scratch/objects"
rm -f ./*.o ./*.a
compile -c "$root"/src/core/formats/*.c "$root/src/core/base/context.c" \
  "$root/src/core/base/machine.c" "$root/tests/fuzz/harness.c"
ar qcs parsers.a ./*.o

cd "$scratch"
found=
status=0
for source in "$root"/tests/fuzz/fuzz_*.c; do
  name=$(basename "$source" .c)
  name=${name#fuzz_}
  echo "$name" | grep -Eq -e "${MRM_FUZZ:-.}" || continue
  found=yes
  compile -o "fuzz_$name" "$source" objects/parsers.a -lz -lm
  mkdir -p "inputs/$name"
  if "./fuzz_$name" -max_total_time="$2" -timeout=10 -max_len=4096 \
    -artifact_prefix="$scratch/$name-" "inputs/$name" \
    "$root/tests/fuzz/seeds/$name" >"$name.log" 2>&1; then
    echo "$name: $(tail -n 1 "$name.log")"
  else
    tail -n 60 "$name.log"
    echo "$name: FAILED; see $scratch/$name.log"
    status=1
  fi
done
if [ -z "$found" ]; then
  echo "No fuzz target matches ONLY" >&2
  status=1
fi
exit $status
