#!/bin/sh
# stc-update: writes the release on standard input into the other slot, and restarts the PC to try it.
# The PLC scans on until the slot is written and has been read back.
# stc-update --online: changes the running PLC instead, and then writes the release for the next boot.
# shellcheck source=runtime/image/system/common.sh
. /etc/common.sh

refusal=
fail() {
  echo "${refusal:+$refusal: }$1" >&2
  say "$name: ${refusal:-an update is refused}: $1"
  exit 1
}

# The folder is also the lock.
incoming=/run/stc/incoming
if [ "$(cat /run/stc/update)" = pending ] || ! mkdir $incoming 2>/dev/null; then fail "another update is under way"; fi
trap 'rm -rf $incoming' EXIT
trap 'exit 1' HUP INT PIPE TERM
[ -e /run/stc/has-data ] || fail "the data partition cannot be used; write the image to the disk again"
if [ "$other_slot" = a ]; then slot=/run/stc/partition2; else slot=/run/stc/partition3; fi
room=$(blockdev --getsize64 $slot)

write_slot() {
  # After an online update the other slot is the active one, which it must not be while it is half written.
  set_boot_state "$stc_slot" '' || fail "the disk takes no writes"
  head -c "$size" $incoming/slot | dd of="$slot" bs=1M conv=notrunc,fsync 2>/dev/null || fail "the disk takes no writes"
  blockdev --flushbufs "$slot"
  [ "$(head -c "$size" "$slot" | sha256sum)" = "$(head -c "$size" $incoming/slot | sha256sum)" ] ||
    fail "the disk does not hold what was written to it"
}

change_online() {
  [ "$system_sum" = "$(cat /etc/system-sum)" ] ||
    fail "it also changes the kernel, the system or its settings, which takes a restart; update without --online"
  # From here on, a lost connection must not leave one release running and another on the disk.
  trap '' HUP INT PIPE TERM
  { tail -c +$((size + 1)) $incoming/slot >$incoming/plc && chmod 755 $incoming/plc; } || fail "there is no memory for it"
  $incoming/plc --change /run/stc/control.sock >$incoming/said 2>&1 || fail "$(cat $incoming/said)"
  # This is what makes the outputs safe, and what a person starts again.
  umount -l /bin/plc 2>/dev/null
  mount -o bind $incoming/plc /bin/plc
  refusal="the new program runs, but the next boot will start an older one"
  { echo "$other_slot" >/data/online && sync; } || fail "the data partition takes no writes"
  write_slot
  set_boot_state "$other_slot" '' || fail "the disk takes no writes"
  note update "taken online"
  say "$name: changed online to $(plc --version)"
  cat $incoming/said
}

read -r sum system_sum size
if [ "${1:-}" = --online ]; then
  head -c $((2 * room)) >$incoming/slot
else
  head -c $((room + 1)) >$incoming/slot
  size=$(stat -c %s $incoming/slot)
fi
[ "$size" -le "$room" ] || fail "it is larger than a slot's $room bytes"
[ "$(sha256sum <$incoming/slot)" = "$sum  -" ] || fail "it has not arrived whole"
if [ "${1:-}" = --online ]; then
  change_online
  exit 0
fi

{ echo "$other_slot" >/data/update && mkdir -p "/data/$stc_slot" && sync; } || fail "the data partition takes no writes"
write_slot
set_boot_state "$stc_slot" "$other_slot" || fail "the disk takes no writes"
note update pending
# A PLC that waits for a person has found one.
if grep -q ^waiting /run/stc/state; then rm -f "/data/$stc_slot/unfinished"; fi
(sleep 1 && reboot) >/dev/null 2>&1 &
echo "The update is written, and the PC restarts to try it."
