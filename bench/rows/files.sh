# shellcheck shell=bash disable=SC2154 # run sets the variables
# The rows that measure HTTP and TFTP.

# download PORT CLIENTS SECONDS: prints MB/s over all clients. Each takes the whole image, or what it gets in that time.
download() {
  local from=$EPOCHREALTIME each=$(($2 / 2))
  seq 2 | on_client xargs -P 2 -I{} curl --silent --no-progress-meter --noproxy '*' --parallel --parallel-immediate --parallel-max "$each" \
    --max-time "$3" --output /dev/null --write-out '%{http_code} %{exitcode} %{size_download}\n' \
    "http://$server4:$1/images/$image?[1-$each]" >"$work/downloads" || true
  awk -v clients="$2" -v seconds="$(since "$from")" '$1 == 200 && ($2 == 0 || $2 == 28) { served++; bytes += $3 }
    END { print served == clients ? bytes / seconds / 1e6 : clients - served " downloads failed" }' "$work/downloads"
}

row_http() {
  local mebibytes load count seconds
  for mebibytes in 128 1024; do
    stop_all
    new_site 4
    add_image "$mebibytes"
    settle
    start_ztp
    sample "first downloads of $mebibytes MiB" "$(download 80 8 60)"
    sample "memory for $mebibytes MiB" "$(memory VmHWM)"
  done
  sample growth "$(calc "$(median "memory for 1024 MiB") - $(median "memory for 128 MiB")")"
  start_nginx 8080
  for load in '8 60' '200 3'; do
    read -r count seconds <<<"$load"
    rm -f "$work"/samples/{ztp,nginx}
    for _ in $(seq $((2 * ROUNDS - 1))); do
      sample ztp "$(download 80 "$count" "$seconds")"
      sample nginx "$(download 8080 "$count" "$seconds")"
    done
    compare "1 GiB image, $count clients" MB/s ztp nginx 1
  done
  limit "More memory for a 1 GiB image than for 128 MiB" MB growth 10
}

row_latency() {
  local round p99 lost
  new_site 4
  add_image 1024
  settle
  start_ztp
  # Switches have their leases before they download, so this is never the first DHCP that the program runs.
  on_client "$clients" "$server4" "$client4" 200 1 0 0 0 >/dev/null
  for round in $(seq "$ROUNDS"); do
    download 80 200 6 >"$work/rate" &
    sleep 1
    read -r _ p99 lost <<<"$(on_client "$clients" "$server4" "$client4" 500 4 $((round * 10000)) 0 0)"
    wait $!
    sample downloads "$(<"$work/rate")"
    sample p99 "$p99"
    sample lost "$lost"
  done
  limit "Time to a lease during 200 downloads, p99" ms p99 100
  limit "Clients lost during them, of 2,000" "" lost 0
}

# transfer PORT CLIENTS MIB BLOCK WINDOW: prints MB/s over all clients.
transfer() {
  local from=$EPOCHREALTIME
  seq "$2" | on_client xargs -P "$2" -I{} atftp --option "blksize $4" --option "windowsize $5" \
    --get --remote-file "images/$3.bin" --local-file /dev/null "$server4" "$1" >/dev/null 2>"$work/errors" ||
    fail "a transfer failed: $(<"$work/errors")"
  calc "$2 * $3 * 1.048576 / $(since "$from")"
}

row_tftp() {
  local load count mebibytes block
  new_site 4
  # With smaller files, starting atftp would take much of a windowed transfer's time.
  head -c 48M /dev/urandom >"$site/images/48.bin"
  head -c 4M /dev/urandom >"$site/images/4.bin"
  settle
  start tftpd in.tftpd --foreground --ipv4 --address :6969 --secure "$site"
  await listens 6969
  start_ztp
  for load in '1 48 512' '1 48 1428' '50 4 512' '50 4 1428'; do
    read -r count mebibytes block <<<"$load"
    rm -f "$work"/samples/*
    for _ in $(seq "$ROUNDS"); do
      sample tftpd-hpa "$(transfer 6969 "$count" "$mebibytes" "$block" 1)"
      sample ztp "$(transfer 69 "$count" "$mebibytes" "$block" 1)"
      sample window "$(transfer 69 "$count" "$mebibytes" "$block" 16)"
    done
    compare "TFTP, $count at once, blocks of $block" MB/s ztp tftpd-hpa 1
    compare "TFTP, $count at once, blocks of $block, window 16" MB/s window tftpd-hpa 5
  done
}
