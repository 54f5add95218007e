# shellcheck shell=bash
# The servers, and the sites that they serve. ztp runs with its defaults; each peer is tuned to its best.
# shellcheck source=bench/lab.sh
. "$(dirname "${BASH_SOURCE[0]}")/lab.sh"

image=nvos-amd64-25.02.2579.bin

# dhcp_keys FAMILY: the part of the configuration that ztp and Kea share.
dhcp_keys() {
  local subnet='"subnet": "10.0.0.0/8", "pools": [{"pool": "10.128.0.1-10.255.255.254"}]'
  (($1 == 4)) || subnet='"subnet": "2001:db8::/64", "interface": "eth1", "pools": [{"pool": "2001:db8:0:0:1::/80"}]'
  echo "\"valid-lifetime\": 7200, \"subnet$1\": [{\"id\": 1, $subnet}]"
}

# new_site FAMILY [KEYS]: an empty site that serves DHCP, with further DHCP keys.
new_site() {
  rm -rf "$site"
  mkdir -p "$site"/{images,profiles/default}
  echo "dhcp$1: {\"interfaces-config\": {\"interfaces\": [\"eth1\"]}, $(dhcp_keys "$1")${2:+, $2}}" >"$site/ztp.yaml"
}

# add_image MIB: an image, which every switch is to install.
add_image() {
  [[ -e $work/$1.bin ]] || { head -c "$1M" /dev/urandom >"$work/$1.bin" && sync "$work/$1.bin"; }
  ln -f "$work/$1.bin" "$site/images/$image"
  echo 'image: 25.02.2579' >"$site/profiles/default/profile.yaml"
}

# add_inventory SWITCHES: a row for each switch, and templates that make 50 lines of them.
add_inventory() {
  mkdir -p "$site/profiles/groups/leaf"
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
  seq "$1" | awk 'BEGIN { print "serial,hostname,address,group,rack" }
    { printf "SIM%06d,leaf-%d,10.128.%d.%d,leaf,R %d\n", $1, $1, $1 / 250, $1 % 250 + 1, $1 / 20 }' >"$site/profiles/inventory.csv"
}

# add_folders SWITCHES: a folder for each switch, with its settings and a startup file of 50 lines.
add_folders() {
  seq -f "$site/profiles/SIM%06.0f" "$1" | xargs mkdir
  seq "$1" | awk -v profiles="$site/profiles" '{
    file = sprintf("%s/SIM%06d/profile.yaml", profiles, $1)
    printf "vars: {unit: %d}\n", $1 % 20 >file
    close(file)
    file = sprintf("%s/SIM%06d/startup.yaml", profiles, $1)
    printf "- set:\n    system:\n      hostname: leaf-%d\n      message:\n        pre-login: Hello\n    interface:\n", $1 >file
    for (port = 1; port <= 22; port++) printf "      sw%dp1:\n        description: leaf-%d port %d\n", port, $1, port >file
    close(file)
  }'
}

# settle: ztp uses a file once it has been quiet for two seconds, and the disk should be quiet too.
settle() {
  sync --file-system "$work"
  sleep 2
}

start_ztp() {
  start ztp "$ztp" serve --site "$site"
  await grep -q ' is serving ' "$log"
}

# start_kea FAMILY THREADS DATABASE [KEYS]: 0 threads is Kea's single-threaded mode.
# UDP sockets, no look-up of reservations, no clean-up of the lease file and no log line for a packet all make it faster.
start_kea() {
  local listen="\"interfaces-config\": {\"interfaces\": [\"eth1\"], \"dhcp-socket-type\": \"${kea_socket:-udp}\"}"
  (($1 == 4)) || listen="\"interfaces-config\": {\"interfaces\": [\"eth1\"]}, \"data-directory\": \"$work\""
  cat >"$work/kea.json" <<END
{"Dhcp$1": {
  $listen, $(dhcp_keys "$1"), "lease-database": $3,${4:+ $4,}
  "multi-threading": {"enable-multi-threading": $( (($2)) && echo true || echo false), "thread-pool-size": $2, "packet-queue-size": 256},
  "reservations-in-subnet": false,
  "loggers": [
    {"name": "kea-dhcp$1", "severity": "WARN", "output_options": [{"output": "stdout"}]},
    {"name": "kea-dhcp$1.dhcp$1", "severity": "INFO", "output_options": [{"output": "stdout"}]}]
}}
END
  start kea env KEA_PIDFILE_DIR="$work" KEA_LOCKFILE_DIR=none "kea-dhcp$1" -c "$work/kea.json"
  await grep -q "DHCP$1_STARTED" "$log"
}

# memfile: Kea's lease database, in a file that starts empty.
memfile() {
  rm -f "$work/leases.csv"
  echo "{\"type\": \"memfile\", \"name\": \"$work/leases.csv\", \"lfc-interval\": 0}"
}

# start_nginx PORT: serves the site as it lies on the disk, and takes the switches' reports.
start_nginx() {
  cat >"$work/nginx.conf" <<END
daemon off;
worker_processes auto;
worker_rlimit_nofile 8192;
pid $work/nginx.pid;
events { worker_connections 4096; }
http {
  access_log off;
  sendfile on;
  tcp_nopush on;
  server {
    listen $1 reuseport backlog=4096;
    root $site;
    location = /ztp-report { return 204; }
  }
}
END
  start nginx nginx -e stderr -c "$work/nginx.conf"
  await listens "$1"
}
