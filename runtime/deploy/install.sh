#!/bin/sh
# Installs the PLC in this folder as a systemd service, or goes back to the release before.
set -eu

usage() {
  cat <<'TEXT'
Usage: install.sh [--online] [--rollback] [--start] [--root DIR]

Installs under /opt/stc. A PLC that is running is stopped, replaced and started again; unless every task
of the new one gets through a scan, the old one is put back, with its retained values.

  --online    Change a running PLC between two scans, without stopping it. If that is refused, nothing changes.
  --rollback  Go back to the release before the current one.
  --start     Start the PLC even if it was not running, and at every boot.
  --root DIR  Install under DIR, as for a disk image, and leave systemd alone.
TEXT
}

fail() {
  printf 'install.sh: %s\n' "$1" >&2
  exit 1
}

online=false
rollback=false
start=false
root=
while [ $# -gt 0 ]; do
  case $1 in
    --online) online=true ;;
    --rollback) rollback=true ;;
    --start) start=true ;;
    --root)
      [ -n "${2:-}" ] || { usage >&2; exit 2; }
      mkdir -p -- "$2"
      root=$(CDPATH='' cd -- "$2" && pwd)
      shift
      ;;
    -h | --help) usage; exit 0 ;;
    *) usage >&2; exit 2 ;;
  esac
  shift
done

CDPATH='' cd -P -- "$(dirname -- "$0")"
set -- stc-*.service
if [ $# -ne 1 ] || [ ! -f "$1" ]; then fail "this folder is not a bundle from stc package"; fi
unit=$1
name=${unit#stc-}
name=${name%.service}
home=$root/opt/stc/$name
units=$root/etc/systemd/system
gateway=stc-$name.mqtt.service

# SYSTEMCTL names another program to stand in for systemctl.
if [ -n "$root" ]; then manager=${SYSTEMCTL:-}; else manager=${SYSTEMCTL:-systemctl}; fi
manage() { [ -z "$manager" ] || "$manager" "$@"; }

# Renaming replaces a link in one step, so it always leads to a whole release.
point() {
  ln -sfn -- "$2" "$home/$1.new"
  mv -fT -- "$home/$1.new" "$home/$1"
}

gateway_sums() {
  grep -s '  mqtt\.' -- "$home/current/SHA256SUMS" || true
}

# systemd starts the MQTT gateway along with the PLC. Other PLCs notice its restart, so that needs a reason.
activate_gateway() {
  if [ -f "$units/$gateway" ] && [ "$(gateway_sums)" = "$1" ]; then
    return
  elif [ -f "$home/current/mqtt.service" ]; then
    cp -- "$home/current/mqtt.service" "$units/$gateway"
    mkdir -p -- "$units/$unit.wants"
    ln -sfn -- "../$gateway" "$units/$unit.wants/$gateway"
    manage daemon-reload
    if $running; then verb=restart; else verb=try-restart; fi
    manage "$verb" "$gateway" || echo "install.sh: warning: the gateway does not start; see: journalctl -u $gateway" >&2
  elif [ -f "$units/$gateway" ]; then
    manage stop "$gateway" || true
    rm -f -- "$units/$gateway" "$units/$unit.wants/$gateway"
    manage daemon-reload
  fi
}

activate() {
  earlier_gateway=$(gateway_sums)
  cp -- "$home/$1/$unit" "$units/$unit.new"
  point current "$1"
  mv -f -- "$units/$unit.new" "$units/$unit"
  sync
  manage daemon-reload
  activate_gateway "$earlier_gateway"
}

# The PLC tells systemd that it has started once every task has scanned, and saves nothing until then.
start_plc() {
  # Somebody is here, so reboot-guard.sh need not hold this start back.
  mkdir -p -- "$root/run/stc-$name"
  touch -- "$root/run/stc-$name/start-was-tried"
  manage start "$unit"
}

# The new executable asks the running PLC for the change, and that tells systemd of its successor.
change_online() {
  cmp -s -- "$home/$old/$unit" "$home/$release/$unit" ||
    fail "the service's own settings differ, and only a restart applies those; install without --online"
  "$home/$release/$name" --change "$root/run/stc-$name/control.sock" || case $? in
    3) fail "the PLC has ended during the change, and the old release stays installed; see: journalctl -u $unit" ;;
    *) fail "the change is refused, and the old release runs on" ;;
  esac
}

unpack() {
  release=releases/$(sha256sum <SHA256SUMS | cut -c1-16)
  if (cd -- "$home/$release" && sha256sum -c --status SHA256SUMS) 2>/dev/null; then return; fi
  rm -rf -- "$home/incoming"
  mkdir -p -- "$home/incoming" "$home/releases"
  cp -- SHA256SUMS "$name" "$unit" wiring.txt wiring.csv install.sh reboot-guard.sh "$home/incoming/"
  chmod 755 -- "$home/incoming/$name" "$home/incoming/install.sh" "$home/incoming/reboot-guard.sh"
  if [ -f mqtt.service ]; then
    (umask 077 && cp -- mqtt.* "$home/incoming/")
    chmod 755 -- "$home/incoming/mqtt.gateway"
    chmod 644 -- "$home/incoming/mqtt.service"
  fi
  (cd -- "$home/incoming" && sha256sum -c --status SHA256SUMS) || fail "the copy is damaged; is the disk full?"
  if [ -z "$root" ]; then
    "$home/incoming/$name" --version || fail "the PLC does not run here; check --target, and libmodbus5 if it uses Modbus"
    [ ! -f mqtt.service ] || "$home/incoming/mqtt.gateway" --help >/dev/null ||
      fail "the MQTT gateway does not run here; on Debian: apt install libmosquitto1"
  fi
  sync
  rm -rf -- "${home:?}/$release"
  mv -T -- "$home/incoming" "$home/$release"
}

$rollback || sha256sum -c --quiet SHA256SUMS || fail "the bundle is damaged, and nothing was changed; copy it again"
mkdir -p -- "$home" "$units" || fail "run this as root"
exec 9>"$home/lock"
flock -n 9 || fail "another installation of $name is under way"

old=$(readlink -- "$home/current" || true)
if $rollback; then
  release=$(readlink -- "$home/previous") || fail "there is no earlier release of $name to go back to"
else
  unpack
fi

running=false
if [ -n "$manager" ] && manage is-active --quiet "$unit"; then
  running=true
fi
if $online; then
  $running || fail "$name is not running, so it cannot be changed online; install without --online"
  # A lost terminal must not leave one release running and another installed.
  trap '' HUP INT
  change_online
elif $running; then
  # Before the swap, so that outputs are made safe by the release that knows how they are wired.
  manage stop "$unit"
fi
activate "$release"

if ! $online && { $running || $start; } && ! start_plc; then
  [ -n "$old" ] || fail "$name does not start; see: journalctl -u $unit"
  activate "$old"
  if $running; then start_plc || fail "neither release starts, and the PLC is down; see: journalctl -u $unit"; fi
  fail "the new release does not start, so the old one is back; see: journalctl -u $unit"
fi
if [ -n "$old" ] && [ "$old" != "$release" ]; then point previous "$old"; fi
if $start; then manage enable "$unit"; fi

printf '%s is now %s\n' "$name" "$home/$release"
$running || $start || printf 'Start it with: systemctl enable --now %s\n' "$unit"
