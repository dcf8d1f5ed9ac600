#!/bin/bash
# disk.sh WORK makes a whole disk around what release.sh has left in WORK, and prints its name.
# shellcheck source=runtime/image/host/common.sh
source "$(dirname -- "$0")/common.sh"

work=$1
disk=$work/disk.img
boot=$work/boot.fat
licences=$work/system/licences

# In sectors. GRUB's code for the BIOS lies before the first partition.
mebibyte=2048
boot_start=$mebibyte boot_size=$((4 * mebibyte))
slot_size=$((32 * mebibyte))
a_start=$((boot_start + boot_size))
b_start=$((a_start + slot_size))
data_start=$((b_start + slot_size)) data_size=$((24 * mebibyte))

disk_id=$(<"$work/slot/release")

# put FILE SECTOR
put() {
  dd if="$1" of="$disk" bs=1M seek=$(($2 * 512)) oflag=seek_bytes conv=notrunc,sparse status=none
}

little_endian() {
  printf '\\x%02x' $(($1 & 255)) $(($1 >> 8 & 255)) $(($1 >> 16 & 255)) $(($1 >> 24 & 255))
}

# A sector as head, sector and cylinder, which an old BIOS reads.
geometry() {
  printf '\\x%02x' $(($1 / 63 % 255)) $(($1 % 63 + 1)) $(($1 / 63 / 255))
}

# partition FLAGS TYPE START SIZE
partition() {
  printf '%b' "\\x$1$(geometry "$3")\\x$2$(geometry $(($3 + $4 - 1)))$(little_endian "$3")$(little_endian "$4")"
}

# loader FORMAT OUTPUT MODULE...
loader() {
  grub-mkimage -O "$1" -o "$2" -p '(,msdos1)/grub' \
    part_msdos fat normal configfile linux loadenv regexp test echo sleep reboot true "${@:3}"
}

make_boot_partition() {
  local file offset
  mformat -i "$boot" -C -T $boot_size -h 64 -s 32 -H $boot_start -c 1 -N "$disk_id" -v PLC ::
  mmd -i "$boot" ::grub ::EFI ::EFI/BOOT ::licences
  # GRUB and the running system both change this file in place, so nothing ever writes to the file system's tables.
  grub-editenv "$scratch/state" create
  grub-editenv "$scratch/state" set active=a try=
  copy_to_fat "$boot" "$scratch/state" grub/state
  offset=$(grep -abo '# GRUB Environment Block' "$boot" | cut -d: -f1)
  sed "s/@DISK@/$disk_id/; s/@STATE@/$((boot_start + offset / 512))/" "$(dirname -- "$0")/grub.cfg" >"$scratch/grub.cfg"
  copy_to_fat "$boot" "$scratch/grub.cfg" grub/grub.cfg
  loader x86_64-efi "$scratch/loader.efi" chain efi_gop efi_uga
  copy_to_fat "$boot" "$scratch/loader.efi" EFI/BOOT/BOOTX64.EFI

  printf '%-36s %-24s %s\n' grub2 "$(field_of / grub-common Version)" GPL-3.0+ >>"$licences/packages.txt"
  for file in "$licences"/*; do copy_to_fat "$boot" "$file" "licences/${file##*/}"; done
  if [[ -f /usr/share/doc/grub-common/copyright ]]; then copy_to_fat "$boot" /usr/share/doc/grub-common/copyright licences/grub2.txt; fi
  copy_to_fat "$boot" "$work/wiring.txt" wiring.txt
}

make_data_partition() {
  local uuid=$disk_id-0000-4000-8000-000000000000
  # This machine's mke2fs.conf has no say.
  printf '[fs_types]\nsmall = {\nblocksize = 1024\n}\n' >"$scratch/mke2fs.conf"
  export MKE2FS_CONFIG=$scratch/mke2fs.conf
  E2FSPROGS_FAKE_TIME=$SOURCE_DATE_EPOCH mke2fs -q -F -b 1024 -I 256 -N 512 -m 0 -L plc-data \
    -O has_journal,extent,metadata_csum,sparse_super,filetype,^resize_inode -e remount-ro -U "$uuid" \
    -E "hash_seed=$uuid,root_owner=0:0,lazy_itable_init=0,nodiscard" "$scratch/data" $((data_size / 2)) >/dev/null
}

(($(stat -c %s -- "$work/slot/fat") <= slot_size * 512)) ||
  fail "the kernel, its modules and the PLC take more than a slot's $((slot_size / mebibyte)) MiB; list fewer modules"
make_boot_partition
make_data_partition
loader i386-pc "$scratch/core.img" biosdisk
{
  head -c 440 /usr/lib/grub/i386-pc/boot.img
  printf '%b' "$(little_endian "0x$disk_id")\\0\\0"
  partition 80 ef $boot_start $boot_size
  partition 00 da $a_start $slot_size
  partition 00 da $b_start $slot_size
  partition 00 83 $data_start $data_size
  printf '\x55\xaa'
  cat -- "$scratch/core.img"
} >"$disk"
truncate -s $(((data_start + data_size) * 512)) -- "$disk"
put "$boot" $boot_start
put "$work/slot/fat" $a_start
put "$scratch/data" $data_start
echo "$disk"
