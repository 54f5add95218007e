# shellcheck shell=bash
# The service's user and its access to a site. Used by install.sh and by the Debian package.

create_account() {
  getent group ztp >/dev/null || groupadd --system ztp
  getent passwd ztp >/dev/null ||
    useradd --system --gid ztp --no-create-home --home-dir /nonexistent --shell /usr/sbin/nologin --comment "ZTP appliance" ztp
}

# share_site SITE: gives the service state/, and the group ztp profiles/ and images/. No file's content changes.
share_site() {
  local folder
  for folder in "$1"/{profiles,images,state}; do
    [[ -e $folder || -L $folder ]] || mkdir -m 770 "$folder"
    if [[ -L $folder ]]; then
      echo "$folder is a link, which is not followed; see to it that the user ztp can use what it points to." >&2
    elif [[ $folder == */state ]]; then
      chown -R --no-dereference ztp:ztp "$folder"
      chmod 2750 "$folder"
    elif [[ ! -g $folder || $(stat --format %G "$folder") != ztp ]]; then
      # Only once: on an upgrade, root has no business walking a tree that others can change under it.
      share_folder "$folder"
    fi
  done
}

share_folder() {
  chgrp -R --no-dereference ztp "$1"
  chmod -R g+rwX "$1"
  find "$1" -type d -exec chmod g+s {} +

  # A default ACL overrides the umask, so what an operator with umask 077 writes is still readable to the service.
  if command -v setfacl >/dev/null; then
    find "$1" -type d -exec setfacl --default --modify group::rwx {} +
  else
    find "$1" -type d -printf 'a+ "%p" - - - - default:group::rwx\n' | systemd-tmpfiles --create -
  fi 2>/dev/null || echo "$1 takes no default ACL here; write to it with umask 027 or looser." >&2
}
