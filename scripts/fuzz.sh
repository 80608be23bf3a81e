#!/bin/sh
# Runs each parser's fuzzer. Usage: fuzz.sh BUILD SECONDS JOBS
# A finding lands in tests/fuzz/inputs/PARSER/, where the tests replay it from then on.
set -eu
cd "$(dirname "$0")/.."
export OMP_NUM_THREADS=1 build="$1" seconds="$2"

# shellcheck disable=SC2016
ls tests/fuzz/inputs | xargs -P "$3" -n 1 sh -c '
  mkdir -p "$build/corpus/$0"
  "$build/fuzz_$0" -max_total_time="$seconds" -max_len=2048 -timeout=60 \
    -artifact_prefix="tests/fuzz/inputs/$0/" -report_slow_units=60 \
    "$build/corpus/$0" "tests/fuzz/inputs/$0" 2>"$build/fuzz_$0.log" || {
    tail -n 40 "$build/fuzz_$0.log"
    exit 1
  }
  echo "$0: $(tail -n 1 "$build/fuzz_$0.log")"'
