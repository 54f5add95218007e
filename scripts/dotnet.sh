# shellcheck shell=bash
# Sourced by the scripts that build. Everything here prints to standard error only.

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_GENERATE_ASPNET_CERTIFICATE=false

# The SDK then starts without libicu, which a minimal system lacks.
export DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# need_packages NAME...: installs those of these Debian packages that are missing.
need_packages() {
  local name missing=() as_root=()
  command -v apt-get >/dev/null || fail "this system has no apt-get; install its equivalents of these packages: $*"
  for name in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$name" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$name")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "run this as root first: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  {
    "${as_root[@]}" apt-get update -qq &&
      "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "${missing[@]}"
  } >&2 || fail "apt-get could not install ${missing[*]}."
}

# find_dotnet: puts first on PATH an SDK that global.json accepts, or fails.
find_dotnet() {
  local candidate
  for candidate in "$(command -v dotnet)" "${DOTNET_ROOT:-/usr/lib/dotnet}/dotnet" "$(private_dotnet)/dotnet" \
    "${HOME:-}/.dotnet/dotnet" /usr/lib/dotnet/dotnet /usr/share/dotnet/dotnet; do
    if [[ -x $candidate ]] && (cd "$checkout" && "$candidate" --version) &>/dev/null; then
      DOTNET_ROOT=$(dirname "$(readlink -f "$candidate")")
      export DOTNET_ROOT PATH="$DOTNET_ROOT:$PATH"
      return 0
    fi
  done
  return 1
}

# Outside the checkout, so that a run under sudo leaves nothing there that its owner cannot remove.
private_dotnet() {
  echo "${XDG_CACHE_HOME:-${HOME:-/root}/.cache}/ztp/dotnet"
}

# need_dotnet: the same as find_dotnet, but first downloads the SDK if there is none.
need_dotnet() {
  find_dotnet && return 0
  local channel folder
  channel=$(sed -n 's/.*"version": "\([0-9]*\.[0-9]*\).*/\1/p' "$checkout/global.json")
  folder=$(private_dotnet)
  { command -v curl >/dev/null && [[ -d /etc/ssl/certs ]]; } || need_packages curl ca-certificates
  echo "Downloading the .NET $channel SDK to $folder" >&2
  mkdir -p "$folder"
  {
    curl --fail --silent --show-error --location --proto '=https' --output "$folder/dotnet-install.sh" \
      https://dot.net/v1/dotnet-install.sh &&
      bash "$folder/dotnet-install.sh" --channel "$channel" --install-dir "$folder" --no-path >&2 &&
      find_dotnet
  } || fail "could not get the .NET $channel SDK. Install it (https://dotnet.microsoft.com/download) and run this again."
}
