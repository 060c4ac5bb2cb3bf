#!/usr/bin/env bash
# Installs the test peers that are missing, checks the format, builds, and runs every test.
set -euo pipefail
cd "$(dirname "$0")"

# A peer that cannot be installed makes its tests skip, each with the reason; with CI=true they fail.
tests/peers/install.sh || echo "Some test peers could not be installed." >&2

dotnet restore
dotnet build --no-restore --configuration Release
dotnet format --no-restore --verify-no-changes

results=artifacts/test-results
rm -rf "$results"
mkdir -p "$results"
status=0
passed=0 failed=0 skipped=0
for project in tests/*.Tests; do
  name=$(basename "$project")
  dotnet "artifacts/bin/$name/release/$name.dll" -noLogo -noColor -result-xml "$results/$name.xml" || status=1
  count() { grep -o '<assembly [^>]*>' "$results/$name.xml" | sed -E "s/.* $1=\"([0-9]+)\".*/\1/"; }
  if [ -s "$results/$name.xml" ]; then
    passed=$((passed + $(count passed)))
    failed=$((failed + $(count failed) + $(count errors)))
    skipped=$((skipped + $(count skipped)))
  else
    failed=$((failed + 1))
  fi
done

echo "$passed passed, $failed failed, $skipped skipped"
[ "$failed" -eq 0 ] && exit "$status"
