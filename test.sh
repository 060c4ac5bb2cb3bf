#!/usr/bin/env bash
# Installs the test peers that are missing, builds, checks the format, and runs every test.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_TieredPGO=0

# A peer that cannot be installed makes its tests skip, each with the reason; with CI=true they fail.
tests/peers/install.sh &
installing=$!
status=0
dotnet build --configuration Release || status=1
wait "$installing" || echo "Some test peers could not be installed." >&2
[ "$status" -eq 0 ] || exit 1

results=artifacts/test-results
rm -rf "$results" artifacts/publish
mkdir -p "$results"
passed=0 failed=0 skipped=0

count() { grep -o '<assembly [^>]*>' "$results/$1.xml" | sed -E "s/.* $2=\"([0-9]+)\".*/\1/"; }
run() {
  dotnet "artifacts/bin/$1/release/$1.dll" -noLogo -noColor -result-xml "$results/$1.xml" || status=1
  if [ -s "$results/$1.xml" ]; then
    passed=$((passed + $(count "$1" passed)))
    failed=$((failed + $(count "$1" failed) + $(count "$1" errors)))
    skipped=$((skipped + $(count "$1" skipped)))
  else
    failed=$((failed + 1))
  fi
}

# These go first and alone, since they restore and build. They leave the program as it ships, for the tests that start processes.
run Satchel.Package.Tests
for program in "$PWD"/artifacts/publish/Satchel.Cli/*/satchel.dll; do
  [ -e "$program" ] || continue
  cp -R "$(dirname "$program")" "$results/program"
  export SATCHEL_TEST_PROGRAM=$PWD/$results/program/satchel.dll
done

# The format check takes the processor time that the tests leave.
nice -n 19 dotnet format --verify-no-changes >"$results/format.log" 2>&1 &
formatting=$!
for project in tests/*.Tests; do
  [ "$project" = tests/Satchel.Package.Tests ] || run "$(basename "$project")"
done
wait "$formatting" || { cat "$results/format.log"; echo "The format check failed. Run: dotnet format"; status=1; }

echo "$passed passed, $failed failed, $skipped skipped"
[ "$failed" -eq 0 ] && exit "$status"
