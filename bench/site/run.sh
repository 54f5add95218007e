#!/bin/bash
# Measures how the site folder scales: start-up, memory, idle CPU, one change, and `ztp check`.
# Usage: bench/site/run.sh [SWITCHES...]    (default: 1000 10000). Needs curl and no privilege.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/../.." && pwd)
ztp=${ZTP:-$checkout/ztp}
port=${PORT:-18080}
idle_seconds=${IDLE_SECONDS:-30}
site=
server=

finish() {
  if [ -n "$server" ]; then
    kill "$server" 2>/dev/null || true
    wait "$server" || true
  fi
  [ -z "$site" ] || rm -rf "$site"
  site='' server=''
}
trap finish EXIT

# Each switch has an inventory row. With "folders", it also has a folder with its own settings and a 50-line startup file.
make_site() {
  local layout=$1 switches=$2
  site=$(mktemp -d)
  mkdir -p "$site/profiles/default" "$site/profiles/groups/leaf" "$site/images"
  printf 'http: {address: 127.0.0.1, port: %s}\ntftp: off\nsyslog: off\nadmin: {listen: "127.0.0.1:0"}\n' "$port" >"$site/ztp.yaml"
  echo 'ping: [10.0.0.1]' >"$site/profiles/default/profile.yaml"
  cat >"$site/profiles/default/startup.yaml.liquid" <<'END'
- set:
    system:
      hostname: {{ hostname }}
      message:
        pre-login: Rack {{ rack }}
    interface:
{%- for port in (1..22) %}
      sw{{ port }}p1:
        description: {{ hostname }} port {{ port }}
{%- endfor %}
END
  printf 'nv set system message post-login {{ rack }}\nnv config apply -y\n' >"$site/profiles/groups/leaf/commands.txt.liquid"
  [ "$layout" = rows ] || seq -f "$site/profiles/MT%06.0f" "$switches" | xargs mkdir
  awk -v count="$switches" -v layout="$layout" -v root="$site/profiles" 'BEGIN {
    inventory = root "/inventory.csv"
    print "serial,hostname,address,group,rack" >inventory
    for (i = 1; i <= count; i++) {
      printf "MT%06d,leaf-%d,10.%d.%d.%d,leaf,R %d\n", i, i, 1 + i / 62500, i / 250 % 250, i % 250 + 1, i / 20 >inventory
      if (layout == "rows") continue
      file = sprintf("%s/MT%06d/profile.yaml", root, i)
      printf "vars: {unit: %d}\n", i % 20 >file
      close(file)
      file = sprintf("%s/MT%06d/startup.yaml", root, i)
      printf "- set:\n    system:\n      hostname: leaf-%d\n      message:\n        pre-login: Hello\n    interface:\n", i >file
      for (p = 1; p <= 22; p++) printf "      sw%dp1:\n        description: leaf-%d port %d\n", p, i, p >file
      close(file)
    }
  }'
  sleep 2 # the default settling time
}

since() { awk -v from="$1" -v to="$EPOCHREALTIME" 'BEGIN { printf "%.2f", to - from }'; }

cpu_seconds() { awk -v hz="$(getconf CLK_TCK)" '{ printf "%.2f", ($14 + $15) / hz }' "/proc/$server/stat"; }

wait_for_text() {
  until curl -fs "http://127.0.0.1:$port/MT000001/startup.yaml" | grep -q "$1"; do
    kill -0 "$server" || { cat "$site/log" >&2; exit 1; }
    sleep 0.05
  done
}

measure() {
  local layout=$1 switches=$2 from check start start_cpu memory idle_from idle change
  make_site "$layout" "$switches"
  check=$({ TIMEFORMAT='%2R %2U %2S'; time "$ztp" check --site "$site" >"$site/log"; } 2>&1 | awk '{ printf "%s (%.2f)", $1, $2 + $3 }')
  grep -q "Checked $switches switches .* no problems" "$site/log"

  from=$EPOCHREALTIME
  "$ztp" serve --site "$site" >"$site/log" 2>&1 &
  server=$!
  wait_for_text leaf-1
  start=$(since "$from")
  start_cpu=$(cpu_seconds)

  sleep 10 # lets the compiler's background work end
  idle_from=$(cpu_seconds)
  sleep "$idle_seconds"
  idle=$(awk -v a="$idle_from" -v b="$(cpu_seconds)" -v t="$idle_seconds" 'BEGIN { printf "%.1f", 100 * (b - a) / t }')

  from=$EPOCHREALTIME
  mkdir -p "$site/profiles/MT000001"
  echo '- set: {system: {message: {pre-login: changed}}}' >"$site/profiles/MT000001/startup.yaml"
  wait_for_text changed
  change=$(since "$from")
  memory=$(awk '/^VmHWM/ { printf "%d", $2 / 1024 }' "/proc/$server/status")
  echo "| $layout | $switches | $start ($start_cpu) | $check | $change | $memory | $idle |"
  finish
}

"$ztp" --version >/dev/null # builds it if need be
[ $# -gt 0 ] || set -- 1000 10000
echo "$(nproc) cores, load $(cut -d' ' -f1 /proc/loadavg). Times are wall seconds (CPU seconds); a change includes 2 s of settling."
echo '| Layout | Switches | Start-up | check | One change | Peak MB | Idle CPU % |'
echo '|---|---|---|---|---|---|---|'
for layout in rows folders; do
  for switches in "$@"; do
    measure "$layout" "$switches"
  done
done
