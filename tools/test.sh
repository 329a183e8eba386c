#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: test.sh SANDBOX [SETUP]
# Run the test files on every processor, and fail if any test fails. SETUP is
# Octave code that each process runs first.
set -u

tools=$(cd "$(dirname "$0")" && pwd)
MRM_CLAIMS=$(mktemp -d)
export MRM_CLAIMS
workers=
trap 'rm -rf "$MRM_CLAIMS"' EXIT
trap 'kill $workers 2>/dev/null; exit 130' INT TERM

# The processors are taken, so threads in the BLAS would only spin. One process
# more than there are processors fills the time in which tests wait.
export OPENBLAS_NUM_THREADS=1
for _ in $(seq 0 "$(nproc)"); do
  "$tools/octave.sh" "$1" "${2-} source ('$tools/../tests/run_tests.m')" &
  workers="$workers $!"
done
status=0
for worker in $workers; do
  wait "$worker" || status=1
done

# A file without counts is one on which its process died.
passed=0
failed=0
for claim in "$MRM_CLAIMS"/*/; do
  [ -d "$claim" ] || continue
  if [ -f "$claim/counts" ]; then
    read -r good bad <"$claim/counts"
  else
    echo "$(basename "$claim") did not finish"
    good=0 bad=1
  fi
  passed=$((passed + good))
  failed=$((failed + bad))
done
[ $((passed + failed)) -gt 0 ] || echo "No test file matches \"${MRM_TESTS-}\"."
[ $status -eq 0 ] || echo "A test process ended with an error."
echo "$passed passed, $failed failed"
[ $status -eq 0 ] && [ $failed -eq 0 ] && [ $passed -gt 0 ]
