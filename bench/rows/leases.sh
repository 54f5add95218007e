# shellcheck shell=bash disable=SC2154 # run sets the variables
# The rows that measure DHCP.

step_seconds=2
steps=0

# A load is a function of a rate that prints the leases a second that it got. Every step has clients of its own.
# perfdhcp is the first to run out of CPU, and jemalloc lets it offer about a fifth more.
perfdhcp_load() {
  on_client env LD_PRELOAD=libjemalloc.so.2 perfdhcp "${@:2}" -g single -r "$1" -p "$step_seconds" -R 4000000 \
    -b "$(printf 'mac=02:00:%02x:00:00:00' $((steps % 256)))" >"$work/perfdhcp" || (($? == 3)) || fail "perfdhcp failed."
  awk -v seconds="$step_seconds" '/^\*\*\*Statistics for: REQUEST/ { last = 1 }
    last && /^received packets:/ { leases += $3 }
    last && /^rejected leases:/ { leases -= $3 }
    END { print leases / seconds }' "$work/perfdhcp"
}

perfdhcp4() { perfdhcp_load "$1" -4 -l "$client4" "$server4"; }
perfdhcp6() { perfdhcp_load "$1" -6 -l eth0; }
clients_load() { on_client "$clients" "$server4" "$client4" "$1" "$step_seconds" $((steps % 1000 * 2000000)) "${@:2}" | cut -d' ' -f1; }
plain_clients() { clients_load "$1" 0 0; }
switch_clients() { clients_load "$1" 10000 0; }
plain_again() { clients_load "$1" 0 20000; }
switches_again() { clients_load "$1" 10000 20000; }

# sweep NAME LOAD RATE: raises the rate by a quarter at a time, and samples the best step. It ends when two steps in a row
# bring no more, or one brings no more and leaves a quarter unserved.
sweep() {
  local rate=$3 worse=0 got before cost
  peak=0
  while ((worse < 2)); do
    steps=$((steps + 1)) before=$(cpu_seconds)
    got=$("$2" "$rate")
    echo "    $rate offered, $got served" >&2
    if (($(calc "$got > $peak"))); then
      worse=$(calc "$got > 1.03 * $peak ? 0 : $worse + 1")
      peak=$got cost=$(calc "1e6 * ($(cpu_seconds) - $before) / $got / $step_seconds")
    else
      worse=$(calc "$worse + ($got < 0.75 * $rate ? 2 : 1)")
    fi
    rate=$((rate * 5 / 4))
  done
  [[ $peak != 0 ]] || fail "$1 gave no lease:"$'\n'"$(tail -n 20 "$log")"
  sample "$1" "$peak"
  sample "$1 CPU" "$cost"
}

# against_memfile FAMILY LOAD RATE WORK: RATE is where our sweep starts.
against_memfile() {
  local threads
  for _ in $(seq "$ROUNDS"); do
    new_site "$1"
    start_ztp
    sweep ztp "$2" "$3"
    stop
    for threads in 0 "$(nproc)"; do
      start_kea "$1" "$threads" "$(memfile)"
      sweep "$(kea_with "$threads")" "$2" 7500
      stop
    done
  done
  compare "$4" /s ztp "$(highest "$(kea_with 0)" "$(kea_with "$(nproc)")")" 2
}

kea_with() { echo "Kea, $(($1 ? $1 : 1))-threaded"; }

# under_perfdhcp FAMILY
under_perfdhcp() {
  against_memfile "$1" "perfdhcp$1" 15000 "New DHCPv$1 leases, perfdhcp"
  compare "CPU for a DHCPv$1 lease" µs "ztp CPU" "$(lowest "$(kea_with 0) CPU" "$(kea_with "$(nproc)") CPU")" 2
}

row_dhcp4() { under_perfdhcp 4; }
row_dhcp6() { under_perfdhcp 6; }
row_clients() { against_memfile 4 plain_clients 30000 "New DHCPv4 leases, bench/Clients"; }

row_postgres() {
  local programs as_postgres=(setpriv --reuid=postgres --regid=postgres --clear-groups env -C /) cluster=$work/postgres
  programs=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
  install -d -o postgres "$cluster"
  "${as_postgres[@]}" "$programs/initdb" --no-sync --auth=trust --encoding=UTF8 "$cluster/data" >/dev/null
  start postgres "${as_postgres[@]}" "$programs/postgres" -D "$cluster/data" -k "$cluster" -h '' --fsync=on --synchronous_commit=on
  await grep -q 'ready to accept' "$log"
  sql() { psql -X --quiet -v ON_ERROR_STOP=1 -h "$cluster" -U postgres "$@" >/dev/null; }
  sql -c 'CREATE DATABASE kea_schema'
  sql -d kea_schema -c 'SET client_min_messages = warning' -f /usr/share/kea/scripts/pgsql/dhcpdb_create.pgsql
  for _ in $(seq "$ROUNDS"); do
    sql -c 'CREATE DATABASE leases'
    new_site 4
    echo "database: postgresql://postgres@/leases?host=$cluster" >>"$site/ztp.yaml"
    start_ztp
    sweep ztp perfdhcp4 12000
    stop
    sql -c 'DROP DATABASE leases'
    for threads in 0 8; do
      sql -c 'CREATE DATABASE leases TEMPLATE kea_schema'
      start_kea 4 "$threads" "{\"type\": \"postgresql\", \"host\": \"$cluster\", \"name\": \"leases\", \"user\": \"postgres\"}"
      sweep "$(kea_with "$threads")" perfdhcp4 750
      stop
      sql -c 'DROP DATABASE leases'
    done
  done
  compare "New leases on PostgreSQL" /s ztp "$(highest "$(kea_with 0)" "$(kea_with 8)")" 2
}

# Fifty classes of the usual kinds, one of which takes in every switch.
classes() {
  seq 50 | jq --slurp --compact-output 'map({name: "class-\(.)", "option-data": [{name: "domain-name", data: "c\(.).example"}], test: (
    if . == 50 then "member(@NVOS_PRODUCT_Q3400_RA@)"
    elif . % 3 == 0 then "substring(option[61].hex, 6, 5) == @Q\(1000 + .)@"
    elif . % 3 == 1 then "option[60].text == @vendor-\(.)@"
    else "member(@NVOS@) and relay4[2].hex == @oob-\(.)@" end | gsub("@"; "\u0027"))})'
}

# plain_and_switches PLAIN_LOAD SWITCH_LOAD WORK
plain_and_switches() {
  rm -f "$work"/samples/*
  for _ in $(seq "$ROUNDS"); do
    new_site 4
    start_ztp
    sweep "plain clients" "$1" 30000
    stop
    new_site 4 "\"client-classes\": $(classes)"
    add_inventory 10000
    settle
    start_ztp
    sweep switches "$2" 12000
    "$ztp" timeline --site "$site" SIM010000 >"$work/timeline"
    grep -q 'leased 10\.' "$work/timeline" || fail "the switches have no timeline."
    stop
  done
  compare "$3" /s switches "plain clients" 0.7
}

row_nvos() {
  plain_and_switches plain_clients switch_clients "10,000 switches, ever new ports"
  plain_and_switches plain_again switches_again "10,000 switches, two ports each"
}

# A server of its own takes the double rate, so that its table is no larger than it was at the peak.
row_overload() {
  for _ in $(seq "$ROUNDS"); do
    new_site 4
    start_ztp
    sweep "the peak" plain_clients 30000
    stop
    new_site 4
    start_ztp
    steps=$((steps + 1))
    plain_clients 30000 >/dev/null
    steps=$((steps + 1))
    sample twice "$(plain_clients $((2 * peak)))"
    stop
  done
  compare "Leases at twice the peak rate" /s twice "the peak" 0.8
}

row_start() {
  local from database file
  new_site 4
  database=$(memfile)
  seq 1000000 | awk -v expire=$((EPOCHSECONDS + 7200)) '
    BEGIN { print "address,hwaddr,client_id,valid_lifetime,expire,subnet_id,fqdn_fwd,fqdn_rev,hostname,state,user_context" }
    { a = int($1 / 65536); b = int($1 / 256) % 256; c = $1 % 256; mac = sprintf("02:00:00:%02x:%02x:%02x", a, b, c)
      printf "10.%d.%d.%d,%s,01:%s,7200,%d,1,0,0,,0,\n", 128 + a, b, c, mac, mac, expire }' >"$work/leases.csv"
  tail -n +2 "$work/leases.csv" | split --lines 200000 - "$work/part-"
  for file in "$work"/part-*; do
    head -n 1 "$work/leases.csv" | cat - "$file" >"$work/import.csv"
    "$ztp" db import --site "$site" "$work/import.csv" >&2
  done
  settle
  for _ in $(seq "$ROUNDS"); do
    from=$EPOCHREALTIME
    start_ztp
    sample ztp "$(since "$from")"
    stop
    from=$EPOCHREALTIME
    start_kea 4 0 "$database"
    sample Kea "$(since "$from")"
    stop
  done
  compare "Start with 1,000,000 leases" s ztp Kea 1
}
