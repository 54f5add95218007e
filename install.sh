#!/usr/bin/env bash
# Installs, upgrades or removes the appliance. In a checkout it builds the program first; a release tarball holds it already.
set -euo pipefail
umask 022
PATH=$PATH:/usr/sbin:/sbin
here=$(dirname "$(readlink -f "$0")")
# shellcheck source=packaging/account.sh
. "$here/packaging/account.sh"

usage() {
  cat <<'END'
Usage: install.sh [--interface IF [--pool FIRST-LAST] | --no-dhcp] [--prefix DIR] [--site DIR] [--no-service] [--uninstall]

  --interface IF     Answer the DHCP requests of switches on this interface.
  --pool FIRST-LAST  The addresses to lease. Default: the upper half of the interface's subnet.
  --no-dhcp          Serve files only, behind a DHCP server that you have already. This is the default.
  --prefix DIR       Put the program at DIR/bin/ztp. Default: /usr/local.
  --site DIR         The folder of profiles, images and state. Default: the installed service's, $ZTP_SITE or /srv/ztp.
  --no-service       Install the program and the site only: no user, no unit, and nothing is started.
  --uninstall        Remove the program and the service. The site stays.

Run it again to upgrade. A site that exists is never overwritten.
END
}

# stop STATUS MESSAGE
stop() {
  echo "install.sh: $2" >&2
  exit "$1"
}

has_systemd() { [[ -d /run/systemd/system ]]; }

read_arguments() {
  interface='' pool='' no_dhcp='' prefix=/usr/local site='' service=yes uninstall=''
  while (($#)); do
    case $1 in
      --interface=* | --pool=* | --prefix=* | --site=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
      --interface | --pool | --prefix | --site)
        [[ ${2:-} == [!-]* ]] || stop 2 "$1 needs a value. See install.sh --help."
        printf -v "${1#--}" %s "$2"
        shift
        ;;
      --no-dhcp) no_dhcp=yes ;;
      --no-service) service='' ;;
      --uninstall) uninstall=yes ;;
      -h | --help) usage && exit ;;
      *) stop 2 "there is no option '$1'. See install.sh --help." ;;
    esac
    shift
  done
  [[ -z $interface || -z $no_dhcp ]] || stop 2 "give --interface or --no-dhcp, not both."
  [[ -z $pool || -n $interface ]] || stop 2 "--pool needs --interface."

  prefix=$(realpath --canonicalize-missing --no-symlinks "$prefix")
  unit=$prefix/lib/systemd/system/ztp.service
  [[ -n $site || ! -f $unit ]] || site=$(sed -n 's/^ExecStart=.* --site //p' "$unit")
  site=$(realpath --canonicalize-missing "${site:-${ZTP_SITE:-/srv/ztp}}")
}

need_writable() {
  local folder=$1
  until [[ -e $folder ]]; do folder=$(dirname "$folder"); done
  [[ -d $folder ]] || stop 1 "$folder is not a folder."
  [[ -w $folder ]] || stop 1 "cannot write to $folder. Run this with sudo, or choose another folder with $2."
}

# All that can be known before the build, which is slow.
check() {
  local folder names
  [[ -z $service || $EUID == 0 ]] || stop 1 "installing the service needs root. Run this with sudo, or add --no-service."
  need_writable "$prefix" --prefix
  [[ -e $site/ztp.yaml ]] || need_writable "$site" --site
  names=$(sed -n 's/^ *\([^ :|]*\):.*/\1/p' /proc/net/dev)
  [[ -z $interface ]] || grep -qxF -- "$interface" <<<"$names" ||
    stop 1 "there is no interface '$interface'. This machine has ${names//$'\n'/, }."
  for folder in ${service:+"$prefix" "$site"}; do
    [[ $folder =~ ^[[:alnum:]/._+-]+$ ]] || stop 1 "the service cannot use '$folder'. Choose a path of letters, digits and / . _ + -"
    if has_systemd && [[ $folder =~ ^(/var)?/tmp/ ]]; then
      stop 1 "the service has a /tmp of its own and cannot see $folder. Choose another folder, or add --no-service."
    fi
  done
}

# Sets tree to a folder laid out like the prefix.
get_program() {
  tree=$here
  [[ ! -f $here/lib/ztp/ztp ]] || return 0
  work=$(mktemp -d --tmpdir="${TMPDIR:-/var/tmp}" ztp-install.XXXXXX)
  trap 'rm -rf "$work"' EXIT
  tree=$work/tree
  (
    # Where sudo keeps the caller's home, root's package cache would end up in it.
    [[ $EUID != 0 || -O ${HOME:-} ]] || export HOME=~root
    # shellcheck source=scripts/stage.sh
    . "$here/scripts/stage.sh"
    architecture=$(native_architecture)
    stage "$architecture" "$tree"
    document "$tree/bin/ztp" "$tree"
  )
}

create_site() {
  local how=(--no-dhcp)
  if [[ -e $site/ztp.yaml ]]; then
    echo "Keeping $site as it is.${interface:+ To change the interface or pool, edit $site/ztp.yaml.}"
    return
  fi
  [[ -z $interface ]] || how=(--interface "$interface" ${pool:+--pool "$pool"})
  [[ -e $site ]] || new_site=yes
  "$tree/bin/ztp" init --site "$site" "${how[@]}"
}

# Each file is renamed into place, so a running appliance keeps the program that it started with.
copy_program() {
  local file
  while IFS= read -r -d '' file; do
    mkdir -p "$(dirname "$prefix/$file")"
    cp --no-dereference "$tree/$file" "$prefix/$file.new"
    [[ -L $tree/$file ]] || chmod u=rwX,go=rX "$prefix/$file.new"
    mv --no-target-directory "$prefix/$file.new" "$prefix/$file"
  done < <(cd "$tree" && find lib share bin ! -type d -print0)
  echo "Installed ztp $("$prefix/bin/ztp" --version) as $prefix/bin/ztp."
  [[ $site == /srv/ztp ]] || echo "Its commands need --site $site, or ZTP_SITE set to that."
}

install_service() {
  create_account
  share_site "$site"
  if [[ -n ${new_site:-} ]]; then
    chown ztp:ztp "$site" "$site/ztp.yaml"
    chmod o= "$site/ztp.yaml" "$site/profiles"
    # A new group counts from the next login; as their owner, the installer can fill the two folders at once.
    chown -R "${SUDO_USER:-root}" "$site"/{profiles,images}
  fi
  if [[ ${SUDO_USER:-root} != root && " $(id -nG "$SUDO_USER") " != *" ztp "* ]] && usermod --append --groups ztp "$SUDO_USER"; then
    echo "Added $SUDO_USER to the group ztp. To use 'ztp status' without sudo, log in again or run 'newgrp ztp'."
  fi
  as_service=(setpriv --reuid=ztp --regid=ztp --init-groups --no-new-privs)
  "${as_service[@]}" test -x "$prefix/bin/ztp" -a -r "$site/ztp.yaml" ||
    stop 1 "the user ztp cannot read $prefix/bin/ztp or $site/ztp.yaml. Open them and the folders above them to it, or choose others."
  mkdir -p "$(dirname "$unit")"
  sed -e "s|@PREFIX@|$prefix|g" -e "s|@SITE@|$site|g" "$prefix/lib/ztp/ztp.service.in" >"$unit"
}

start_service() {
  local capabilities
  if has_systemd; then
    systemctl daemon-reload
    systemctl enable --quiet "$unit"
    if ! systemctl restart ztp.service; then
      journalctl --unit ztp.service --lines 15 --no-pager --output cat >&2
      stop 1 "the service did not start. Mend what it says above, then run: sudo systemctl restart ztp"
    fi
    echo "The appliance is running. Put images in $site/images and profiles in $site/profiles, then watch 'ztp status'."
    return
  fi
  echo "This machine does not run systemd, so the appliance runs here in the foreground. Ctrl-C stops it."
  capabilities=-all,$(sed -n '/^AmbientCapabilities=/{s/.*=//;s/CAP_/+/g;s/ /,/g;p}' "$unit" | tr '[:upper:]' '[:lower:]')
  [[ -z ${work:-} ]] || rm -rf "$work"
  cd /
  umask 007
  exec "${as_service[@]}" --{inh-caps,ambient-caps,bounding-set}="$capabilities" "$prefix/bin/ztp" serve --site "$site"
}

remove() {
  [[ -e $prefix/lib/ztp ]] || stop 1 "nothing is installed under $prefix. If it is elsewhere, give its --prefix."
  need_writable "$prefix/lib/ztp" --prefix
  if [[ -f $unit ]] && has_systemd; then
    systemctl disable --quiet --now ztp.service || true
  fi
  rm -rf "$unit" "$prefix"/{bin/ztp,lib/ztp} \
    "$prefix"/share/{doc/ztp,man/man1/ztp.1.gz,bash-completion/completions/ztp,zsh/site-functions/_ztp,fish/vendor_completions.d/ztp.fish}
  if has_systemd && ((EUID == 0)); then
    systemctl daemon-reload
  fi
  echo "Removed ztp from $prefix. The site stays, and so does the user ztp if there is one."
}

read_arguments "$@"
if [[ -n $uninstall ]]; then
  remove
  exit
fi
check
get_program
create_site
copy_program
if [[ -n $service ]]; then
  install_service
  start_service
fi
