# shellcheck shell=bash disable=SC2154 # run sets the variables
# The rows that measure the appliance as a whole.

# power_on SWITCHES: prints how long they took, and fails unless each ended with its own startup file and the whole image.
power_on() {
  local from=$EPOCHREALTIME seconds right
  on_client "$ztp" simulate --interface eth0 --count "$1" --time-scale 0.001 --json >"$work/reports" || true
  seconds=$(since "$from")
  (cd "$site/profiles" && sha256sum SIM*/startup.yaml) | sed "s|/.*| $(sha256sum <"$site/images/$image" | cut -d' ' -f1)|" |
    sort >"$work/expected"
  right=$(jq -r --arg image "$image" '.[] | select(.status == "success") | (.received | map({(.name): .sha256}) | add) as $got
    | "\($got["startup.yaml"])  \(.serial) \($got[$image])"' "$work/reports" | sort | comm -12 - "$work/expected" | wc -l)
  ((right == $1)) || fail "only $right of $1 switches finished with their own files."
  echo "$seconds"
}

rack_on_ztp() {
  local call from
  rm -rf "$site/state"
  start_ztp
  sample "ztp $1" "$(power_on "$1")"
  sample "memory $1" "$(memory VmHWM)"
  for call in first second; do
    from=$EPOCHREALTIME
    "$ztp" status --site "$site" >"$work/status"
    sample "$call status $1" "$(calc "1000 * $(since "$from")")"
  done
  (($("$ztp" status --site "$site" --json | jq 'map(select(.state == "provisioned")) | length') == $1)) ||
    fail "ztp does not show all $1 switches as provisioned."
  stop
}

# The same sections as ztp generates, in one document for all. Clients on the link itself need Kea's raw sockets.
rack_on_peers() {
  echo '#!/bin/sh' >"$site/ztp-report.sh"
  cat >"$site/ztp.json" <<END
{"ztp": {
  "01-image": {"install": {"url": "http://$server4/images/$image"}},
  "02-startup-file": {"clear-config": true, "save-config": true, "dynamic-url":
    {"source": {"prefix": "http://$server4/profiles/", "identifier": "serial-number", "suffix": "/startup.yaml"}}},
  "99-provisioning-script": {"url": "http://$server4/ztp-report.sh", "ignore-result": true}
}}
END
  start_nginx 80
  kea_socket=raw start_kea 4 0 "$(memfile)" \
    "\"option-data\": [{\"name\": \"boot-file-name\", \"data\": \"http://$server4/ztp.json\", \"always-send\": true}]"
  sample "Kea + nginx" "$(power_on "$1")"
  stop_all
}

row_rack() {
  local switches
  for switches in 200 1000; do
    new_site 4
    add_image 16
    add_folders "$switches"
    settle
    for _ in $(seq "$ROUNDS"); do
      rack_on_ztp "$switches"
      ((switches == 200)) || rack_on_peers "$switches"
    done
  done
  compare "1,000 switches powered on together" s "ztp 1000" "Kea + nginx" 1
  limit "Peak memory for 200 switches" MB "memory 200" 200
  limit "Peak memory for 1,000 switches" MB "memory 1000" 250
  limit "\`ztp status\` for 1,000 switches, first call after a start" ms "first status 1000" 300
  limit "\`ztp status\` for 1,000 switches, next call" ms "second status 1000" 300
}

first_switch_gets() { on_client curl --silent --noproxy '*' "http://$server4/SIM000001/startup.yaml" | grep -q "$1"; }

# measure_site SWITCHES
measure_site() {
  local from
  from=$EPOCHREALTIME
  on_server "$ztp" check --site "$site" >"$work/check"
  sample "check $1" "$(since "$from")"
  grep -q "Checked $1 switches .* no problems" "$work/check" || fail "the site has problems: $(<"$work/check")"

  from=$EPOCHREALTIME
  start_ztp
  await first_switch_gets leaf-1
  sample "start $1" "$(since "$from")"

  from=$EPOCHREALTIME
  sed -i "s/pre-login: .*/pre-login: At $from/" "$site/profiles/SIM000001/startup.yaml"
  await first_switch_gets "At $from"
  sample "change $1" "$(since "$from")"
  sample "memory $1" "$(memory VmHWM)"
  stop
}

row_site() {
  local switches measure
  for switches in 1000 10000; do
    new_site 4
    echo 'source-check: off' >>"$site/ztp.yaml"
    add_inventory "$switches"
    add_folders "$switches"
    settle
    for _ in $(seq "$ROUNDS"); do measure_site "$switches"; done
  done
  for measure in start check memory; do
    sample growth "$(calc "$(median "$measure 10000") / $(median "$measure 1000")")"
  done
  limit "10,000 profiles: start" s "start 10000" 3
  limit "10,000 profiles: \`ztp check\`" s "check 10000" 10
  limit "10,000 profiles: a change is live, with 2 s of settling" s "change 10000" 3
  limit "10,000 profiles over 1,000: start, check and memory" times growth 10
}

row_idle() {
  local before
  new_site 4
  add_inventory 20
  settle
  start_ztp
  sleep 5
  before=$(cpu_seconds)
  sleep 10
  sample CPU "$(calc "10 * ($(cpu_seconds) - $before)")"
  sample memory "$(memory VmRSS)"
  limit "Idle memory" MB memory 100
  limit "Idle CPU" "% of a core" CPU 1
}
