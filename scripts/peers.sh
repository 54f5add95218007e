# shellcheck shell=bash
# Sourced, after dotnet.sh, by the scripts that test or measure against other servers.

# need_peers NAME...: installs packages, and keeps the services of those that are new from running, now or at the next
# boot. The tests start their own copies in namespaces; a DHCP server on this machine's real network would do harm.
need_peers() (
  units() { find /etc/systemd/system /etc/rc?.d -type l \( -path '*.wants/*' -o -name 'S[0-9]*' \) 2>/dev/null | sort; }
  before=$(units) || true
  if [[ ! -e /usr/sbin/policy-rc.d ]]; then
    trap 'rm -f /usr/sbin/policy-rc.d' EXIT
    printf '#!/bin/sh\nexit 101\n' >/usr/sbin/policy-rc.d
    chmod +x /usr/sbin/policy-rc.d
  fi
  need_packages "$@"
  { units || true; } | comm -13 <(echo "$before") - | { grep -E 'kea|dhcp|tftp|nginx|postgresql|keepalived' || true; } | xargs -r rm
)
