#!/bin/sh
# The first process of an image. It finds its disk, starts the rest, and shuts the PC down properly when asked to.
/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s /bin
export PATH=/bin
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mount -t tmpfs -o mode=755,size=80m tmpfs /run
mkdir -p /run/stc /run/lock /dev/pts
mount -t devpts devpts /dev/pts
mount -o remount,ro /
exec </dev/null >/dev/null 2>&1
tr ' ' '\n' </proc/cmdline | grep '^stc_' >/run/stc/boot
# shellcheck source=runtime/image/system/common.sh
. /etc/common.sh

# Loads the drivers for the devices that have appeared since the last call.
load_drivers() {
  cat /sys/bus/*/devices/*/modalias | sort -u >/run/stc/devices.new
  grep -vxFf /run/stc/devices /run/stc/devices.new | tr '\n' '\0' | xargs -0r modprobe -qa
  mv /run/stc/devices.new /run/stc/devices
}

# The disk that GRUB has booted has our signature, and this very release as the serial number of our slot.
find_disk() {
  if [ "$stc_slot" = a ]; then own=2; else own=3; fi
  for entry in /sys/block/*/*"$own"/partition; do
    disk=${entry#/sys/block/} && disk=/dev/${disk%%/*}
    stem=${entry%"$own"/partition} && stem=/dev/${stem##*/}
    if [ "$(od -An -tx4 -j440 -N4 "$disk")" = " $stc_disk" ] &&
      [ "$(od -An -tx4 -j39 -N4 "$stem$own")" = " $stc_release" ]; then
      ln -s "$disk" /run/stc/disk
      for number in 1 2 3 4; do ln -s "$stem$number" "/run/stc/partition$number"; done
      return 0
    fi
  done
  return 1
}

await_disk() {
  echo none >/run/stc/devices
  for _ in $(seq 150); do
    load_drivers
    find_disk && return 0
    sleep 0.2
  done
  say "$name: the disk that this PC has booted from is not found; name its driver in \`modules\` under [image]"
  return 1
}

# e2fsck's status has 1 or 2 for what it has mended, and higher bits for what it has not.
check() {
  e2fsck "$@" /run/stc/partition4 >>/run/stc/check 2>&1
}

check_data() {
  # The first run replays the journal and counts the free blocks afresh, which is no repair. The second looks at all.
  check -p && check -f -p
  case $? in
    0) return 0 ;;
    1 | 2) ;;
    *)
      # The last resort is the spare copy of the superblock.
      check -f -y || [ $? -lt 4 ] || check -f -y -b 8193 -B 1024 || [ $? -lt 4 ] || return 1
      ;;
  esac
  say "$name: the data partition was damaged, and has been repaired; see /data/repair.txt and /data/lost+found"
  touch /run/stc/was-repaired
}

mount_data() {
  if ! check_data || ! mount -t ext4 -o noatime,nodev,noexec /run/stc/partition4 /data; then
    say "$name: the data partition is damaged beyond repair, and is left as it is; replace the disk, or write the image again"
    return 1
  fi
  if [ -e /run/stc/was-repaired ]; then head -c 65536 /run/stc/check >/data/repair.txt; fi
  cat /run/stc/log >>/data/log
  touch /run/stc/has-data
}

# An update works on a copy of the retained values, so the old release finds its own if the update is undone.
settle_update() {
  # After an online update the PLC has gone on saving in the folder of the slot that was booted then.
  if ! $stc_trial && [ "$(cat /data/online)" = "$stc_slot" ]; then
    rm -rf "/data/$stc_slot" && cp -a "/data/$other_slot" "/data/$stc_slot" && sync || return 1
  fi
  rm -f /data/online && sync
  if $stc_trial; then
    say "$name: trying the update $stc_release"
    [ -e /run/stc/has-data ] && rm -rf "/data/$stc_slot" && cp -a "/data/$other_slot" "/data/$stc_slot" && sync
    return
  fi
  if [ "$(cat /data/update)" = "$other_slot" ]; then
    say "$name: an update was interrupted or did not come to scan, and is undone"
    note update undone
  fi
  rm -f /data/update
  return 0
}

# shut_down reboot|poweroff
shut_down() {
  trap '' INT TERM USR1 USR2
  touch /run/stc/ending
  for _ in $(seq 300); do
    mkdir /run/stc/plc.lock && break
    killall stc-supervise
    sleep 0.2
  done
  say "$name: $1"
  killall dropbear
  sync
  mount -o remount,ro /data
  "$1" -f
}

trap 'shut_down reboot' INT TERM
trap 'shut_down poweroff' USR1 USR2
# Otherwise Ctrl-Alt-Del would restart the PC with its outputs on.
echo 0 >/proc/sys/kernel/ctrl-alt-del
hostname "$name"
ip link set lo up
note state starting
if $stc_trial; then note update pending; else note update none; fi
if $serial_console; then stty -F /dev/ttyS0 115200 clocal -ixon; fi
printf '\033[H\033[J' >/dev/tty1

# A card keeps its outputs through a reset of the PC.
$uses_modbus || plc --safe-outputs
if $stc_trial; then
  (sleep 120 && is_on_trial && say "$name: the update has not come to scan in two minutes" && reboot) &
fi

# shellcheck disable=SC2086
[ -z "$modules" ] || modprobe -a $modules 2>&1 | say_lines
await_disk && mount_data
# shellcheck disable=SC2016
uevent sh -c '[ "$ACTION" != add ] || [ -z "$MODALIAS" ] || modprobe -q "$MODALIAS"' &
load_drivers
if ! $plc_feeds_watchdog && ! feed_watchdog; then
  say "$name: no hardware watchdog is found; if this PC has one, name its driver in \`modules\` under [image]"
fi

if settle_update; then
  if [ -n "$address" ]; then stc-network & fi
  stc-keeper &
  if $uses_mqtt; then stc-gateway & fi
else
  say "$name: the update cannot have the retained values"
  shut_down reboot
fi
modprobe evdev && acpid -l /dev/null -p /run/stc/acpid.pid
while read -r word; do
  if [ "$word" = start ]; then stc-start >/dev/tty1 2>&1; fi
done </dev/tty1 &
while true; do
  sleep 86400 &
  wait $!
done
