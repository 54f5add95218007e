#!/usr/bin/env bash
# Checks and tests everything, after installing what that needs. Arguments go to 'dotnet test' and skip the checks:
#   ./test.sh --filter FirstBoot
set -euo pipefail
cd "$(dirname "$0")"

# The tests make network namespaces. They build in a folder of root's own, so that the checkout stays its owner's.
if ((EUID != 0)); then
  echo "The tests make network namespaces, which needs root; running under sudo." >&2
  exec sudo env "PATH=$PATH" ArtifactsPath=/var/cache/ztp-test "$PWD/test.sh" "$@"
fi

# shellcheck source=scripts/dotnet.sh
. scripts/dotnet.sh
# shellcheck source=scripts/peers.sh
. scripts/peers.sh

need_peers atftp chromium curl dnsmasq-base ethtool fish git groff-base iproute2 iputils-ping isc-dhcp-client isc-dhcp-relay jq \
  kea-admin kea-ctrl-agent kea-dhcp4-server kea-dhcp6-server kea-doc keepalived libfaketime nftables openssl postgresql procps shellcheck \
  strace systemd zsh
need_dotnet
export PATH="$PATH:/usr/sbin:/sbin" DOTNET_EnableWriteXorExecute=0

dotnet restore --locked-mode --verbosity quiet
dotnet build --configuration Release --no-restore --verbosity quiet

if (($# == 0)); then
  Configuration=Release dotnet format --verify-no-changes --no-restore
  grep -rlIE '^(#!.*\b(ba)?sh\b|# shellcheck shell=)' --exclude-dir={.git,artifacts} --exclude='*.'{cs,md,liquid} . |
    xargs shellcheck --external-sources
fi

results=$(mktemp -d)
trap 'rm -rf "$results"' EXIT
status=0
dotnet test --configuration Release --no-build --logger trx --results-directory "$results" "$@" || status=$?

count() {
  cat "$results"/*.trx | grep -oE "<Counters [^>]*" | grep -oE " $1=\"[0-9]+" | awk -F'"' '{ sum += $2 } END { print sum + 0 }'
}
passed=$(count passed)
echo "$passed passed, $(($(count total) - passed)) failed"
((passed > 0 && passed == $(count total))) || status=1

if (($# == 0)); then
  built=${ArtifactsPath:-$PWD/artifacts}/bin
  ZTP=$built/Appliance/release/ztp CLIENTS=$built/Clients/release/clients bench/soak 60 || status=1
fi
exit "$status"
