#!/usr/bin/env bash
# Installs the third-party programs that the tests run against, if they are missing.
set -uo pipefail
cd "$(dirname "$0")"
status=0

# Not "npm ci": it refuses a lock file that lacks the native packages of other platforms, as this one does for LiteSVM.
if ! cmp -s package-lock.json node_modules/.installed-from; then
  npm install --no-save --ignore-scripts && cp package-lock.json node_modules/.installed-from || status=1
fi

missing=()
for program in litecoind electrum chromium zsh; do
  command -v "$program" >/dev/null || missing+=("$program")
done
if [ ${#missing[@]} -gt 0 ]; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" -eq 0 ] || as_root=(sudo -n "${as_root[@]}")
  command -v apt-get >/dev/null && "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" ||
    { echo "Could not install: ${missing[*]}" >&2; status=1; }
fi
exit "$status"
