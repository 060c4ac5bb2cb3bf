#!/usr/bin/env bash
# Builds the satchel command for this machine and installs it. Run it again to upgrade.
set -euo pipefail

usage() {
  cat <<'TEXT'
Usage: install.sh [--tool-path DIR]

Builds the satchel command for this machine and installs it as a global .NET tool,
or into DIR. Run it again to upgrade. It needs the .NET 10 SDK.
TEXT
}

fail() {
  echo "error: $1" >&2
  exit 1
}

bad_usage() {
  echo "error: $1" >&2
  usage >&2
  exit 2
}

folder=
while [ $# -gt 0 ]; do
  case $1 in
    -h | --help) usage; exit 0 ;;
    --tool-path=?*) folder=${1#*=} ;;
    --tool-path | --tool-path=)
      [[ $1 != *= && ${2:-} == [!-]* ]] || bad_usage "--tool-path needs a folder."
      folder=$2
      shift
      ;;
    *) bad_usage "There is no argument '$1'." ;;
  esac
  shift
done

if [ -n "$folder" ]; then
  # No shell expands the tilde of --tool-path=~/bin.
  [[ $folder != \~/* ]] || folder=$HOME/${folder#\~/}
  mkdir -p "$folder" && [ -w "$folder" ] || fail "Cannot write to the folder $folder."
  folder=$(CDPATH='' cd "$folder" && pwd)
  place=(--tool-path "$folder")
else
  folder=${DOTNET_CLI_HOME:-$HOME}/.dotnet/tools
  place=(--global)
fi

# From here global.json chooses the SDK.
CDPATH='' cd "$(dirname "${BASH_SOURCE[0]}")"
export DOTNET_NOLOGO=1
sdk=$(dotnet --version 2>/dev/null) && [[ $sdk == 10.* ]] ||
  fail "Satchel is built with the .NET 10 SDK, and there is none on PATH. Get it from https://dotnet.microsoft.com/download"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Shows what a step printed only if it fails.
quietly() {
  "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2; return 1; }
}

echo "Building Satchel. The first time takes a few minutes."
# A warning that a newer SDK or a new advisory brings must not stop an installation.
quietly dotnet pack src/Satchel.Cli --output "$work/packages" --disable-build-servers \
  -p:ThisPlatformOnly=true -p:RunAnalyzers=false -p:TreatWarningsAsErrors=false ||
  fail "The build failed. Nothing was installed or removed."

# With no other source, a package of the same name on a public feed cannot be chosen.
cat >"$work/nuget.config" <<'XML'
<configuration>
  <packageSources>
    <clear />
    <add key="built" value="packages" />
  </packageSources>
</configuration>
XML
install_into() {
  NUGET_PACKAGES=$work/cache quietly dotnet tool install Satchel.Tool "$@" --prerelease --configfile "$work/nuget.config" --no-http-cache
}

# The command looks for .NET in DOTNET_ROOT and the standard places, not on PATH.
dotnet_root=$(dotnet --list-runtimes | sed -n 's/^Microsoft\.NETCore\.App 10\.[^[]*\[\(.*\).shared.Microsoft\.NETCore\.App\].*/\1/p' | tail -n 1)
command_in() {
  if [ -e "$1/satchel.cmd" ]; then echo "$1/satchel.cmd"; else echo "$1/satchel"; fi
}
starts_in() {
  DOTNET_ROOT=$dotnet_root quietly "$(command_in "$1")" --version
}

# dotnet keeps an installed tool of the same version, so the old one must go: but only once the new one is seen to start.
if dotnet tool list Satchel.Tool "${place[@]}" >/dev/null 2>&1; then
  install_into --tool-path "$work/trial" && starts_in "$work/trial" || fail "The new build does not start. The installed one was kept."
  quietly dotnet tool uninstall Satchel.Tool "${place[@]}" || fail "The installed Satchel could not be removed. Is it running?"
fi
install_into "${place[@]}" || fail "Satchel could not be installed in $folder."
starts_in "$folder" || fail "Satchel was installed in $folder, but does not start."
satchel=$(command_in "$folder")
echo "Installed Satchel $(cat "$work/log") as $satchel"

echo
echo "Add to ~/.bashrc, or to ~/.zshrc with zsh in place of bash:"
"$satchel" --version >/dev/null 2>&1 || printf '  export DOTNET_ROOT=%q\n' "$dotnet_root"
[ "$(command -v satchel)" -ef "$satchel" ] || printf '  export PATH=%q:"$PATH"\n' "$folder"
echo '  eval "$(satchel completion bash)"   # completion with Tab'
echo
echo "Then, in a new shell, try: satchel demo"
