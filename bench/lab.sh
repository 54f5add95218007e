# shellcheck shell=bash disable=SC2034 # the variables are for those who source this
# Sourced by run and soak: the release build, two network namespaces with one cable between them, and a scratch folder.
# shellcheck source=scripts/stage.sh
. "$(dirname "${BASH_SOURCE[0]}")/../scripts/stage.sh"
# shellcheck source=scripts/peers.sh
. "$checkout/scripts/peers.sh"

export LC_ALL=C PATH=$PATH:/usr/sbin:/sbin
server4=10.0.0.1 client4=10.0.0.2
server_side=ztp-server-$$ client_side=ztp-client-$$
started=()

# open_lab: ZTP and CLIENTS may name programs that are built already.
open_lab() {
  ((EUID == 0)) || fail "network namespaces need root. Run this with sudo."
  need_packages curl iproute2 jq

  # Not /tmp, which may be in memory, where a sync costs nothing.
  work=$(mktemp -d -p /var/tmp)
  site=$work/site
  chmod 755 "$work"
  trap close_lab EXIT

  ztp=${ZTP:-$work/release/bin/ztp} clients=${CLIENTS:-$work/clients/clients}
  need_dotnet
  [[ -n ${ZTP:-} ]] || stage "$(native_architecture)" "$work/release"
  [[ -n ${CLIENTS:-} ]] || dotnet publish "$checkout/bench/Clients" --output "$work/clients" --artifacts-path "$work/artifacts" \
    --disable-build-servers --verbosity quiet -p:RunAnalyzers=false >&2

  ip netns add "$server_side"
  ip netns add "$client_side"
  ip -n "$server_side" link add eth1 type veth peer name eth0 netns "$client_side"
  plug "$server_side" eth1 "$server4" 1
  plug "$client_side" eth0 "$client4" 2

  # The kernel has room for 1,024 neighbours over all namespaces, so the pool's addresses are reached through one.
  ip -n "$server_side" route add 10.128.0.0/9 via "$client4" ${CONGESTION:+congctl "$CONGESTION"}
}

# plug NAMESPACE INTERFACE ADDRESS NUMBER
plug() {
  ip -n "$1" link set "$2" addrgenmode none
  ip -n "$1" address add "$3/8" dev "$2"
  ip -n "$1" address add "fe80::$4/64" dev "$2" nodad
  ip -n "$1" address add "2001:db8::$4/64" dev "$2" nodad
  ip -n "$1" link set lo up
  ip -n "$1" link set "$2" up
  ip -n "$1" route change 10.0.0.0/8 dev "$2" src "$3" ${CONGESTION:+congctl "$CONGESTION"}
}

close_lab() {
  stop_all
  ip netns delete "$server_side" 2>/dev/null || true
  ip netns delete "$client_side" 2>/dev/null || true
  rm -rf "$work"
}

on_server() { ip netns exec "$server_side" "$@"; }
on_client() { ip netns exec "$client_side" "$@"; }

# start NAME COMMAND...: runs a server until it is stopped, and sets pid and log.
start() {
  log=$work/$1.log
  : >"$log"
  ip netns exec "$server_side" "${@:2}" >>"$log" 2>&1 &
  pid=$!
  started+=("$pid")
}

# await COMMAND...: tries it until it succeeds, for as long as the latest server lives, but not for ever.
await() {
  local deadline=$((SECONDS + 120))
  until "$@"; do
    { kill -0 "$pid" 2>/dev/null && ((SECONDS < deadline)); } || fail "gave up waiting for: $*"$'\n'"$(tail -n 20 "$log")"
    sleep 0.02
  done
}

# stop: ends the latest server.
stop() {
  kill "${started[-1]}" 2>/dev/null || true
  wait "${started[-1]}" || true
  unset 'started[-1]'
}

stop_all() {
  while ((${#started[@]})); do stop; done
}

listens() { [[ -n $(on_server ss --no-header --listening --tcp --udp "sport = $1") ]]; }

# calc EXPRESSION: arithmetic with fractions.
calc() { awk "BEGIN { printf \"%.6g\", ($1) }"; }

since() { calc "$EPOCHREALTIME - $1"; }

# These describe the latest server. Memory is resident, in MB: VmRSS for now, VmHWM for the peak, RssAnon for data.
cpu_seconds() { awk -v hz="$(getconf CLK_TCK)" '{ print ($14 + $15) / hz }' "/proc/$pid/stat"; }
memory() { awk -v key="$1:" '$1 == key { print $2 * 1024 / 1e6 }' "/proc/$pid/status"; }
