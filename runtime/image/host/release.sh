#!/bin/bash
# release.sh WORK VMLINUZ TARGET makes what a slot of the disk holds: a FAT file system with the kernel, the whole system
# as an initramfs, and GRUB's commands for them. stc has put the PLC and its settings in WORK. It prints the name of an
# update, which is a line with the checksum, and then that file system. Beside it, `online-update` has the PLC at its
# end once more, and in its line also the checksum of the rest of the system and the size of the file system.
# shellcheck source=runtime/image/host/common.sh
source "$(dirname -- "$0")/common.sh"

work=$1 kernel=$2
here=$(dirname -- "$0")
system=$work/system
licences=$system/licences
kernel_root=${kernel%/*/*}
kernel_version=${kernel##*/vmlinuz-}
architecture=amd64 triple=x86_64-linux-gnu loader=ld-linux-x86-64.so.2
if [[ $3 == i686 ]]; then architecture=i386 triple=i386-linux-gnu loader=ld-linux.so.2; fi
# shellcheck source=runtime/image/system/settings.example.sh
source "$work/settings"

# list_package ROOT PACKAGE[:ARCHITECTURE] LICENCE
list_package() {
  local package=${2%:*} version
  version=$(field_of "$1" "$2" Version)
  printf '%-36s %-24s %s\n' "$package" "${version:-(no package)}" "$3" >>"$licences/packages.txt"
  if [[ -f $1/usr/share/doc/$package/copyright ]]; then
    cp -- "$1/usr/share/doc/$package/copyright" "$licences/$package.txt"
  fi
}

# take PACKAGE LICENCE FILE... copies programs to /bin and libraries to /lib.
take() {
  local root file found
  root=$(root_of "$1" $architecture)
  for file in "${@:3}"; do
    found=$(realpath -qe -- "$root"/{,usr/}{bin,sbin,lib/$triple}/"$file" | sed -n 1p) || true
    [[ -f $found ]] || fail "the package $1 has no $file; an image is made from the packages of Debian 12"
    if [[ $file == *.so* ]]; then install -- "$found" "$system/lib/$file"; else install -- "$found" "$system/bin/$file"; fi
  done
  list_package "$root" "$1:$architecture" "$2"
}

add_programs() {
  take busybox-static GPL-2.0 busybox
  take libc6 LGPL-2.1+ "$loader" libc.so.6 libm.so.6
  take gcc-12-base 'GPL-3.0+ with the runtime exception; for the libstdc++ and libgcc in the PLC'
  take e2fsprogs GPL-2.0 e2fsck
  take libext2fs2 'GPL-2.0, LGPL-2.0' libext2fs.so.2 libe2p.so.2
  take libcom-err2 MIT libcom_err.so.2
  take libblkid1 LGPL-2.1+ libblkid.so.1
  take libuuid1 BSD-3-Clause libuuid.so.1
  if $uses_modbus; then take libmodbus5 LGPL-2.1+ libmodbus.so.5; fi
  if $uses_mqtt; then
    take libmosquitto1 'EPL-2.0 or EDL-1.0' libmosquitto.so.1
    take libssl3 Apache-2.0 libssl.so.3 libcrypto.so.3
    cp -- /usr/share/common-licenses/Apache-2.0 "$licences/"
    cp -r -- "$work/mqtt" "$system/etc/"
  fi
  if [[ -s $work/authorized_keys ]]; then
    take dropbear-bin MIT dropbear dropbearkey
    take libtomcrypt1 'public domain or WTFPL' libtomcrypt.so.1
    take libtommath1 'public domain' libtommath.so.1
    take libgmp10 'GPL-2.0+ or LGPL-3.0+' libgmp.so.10
    take libcrypt1 LGPL-2.1+ libcrypt.so.1
    take zlib1g Zlib libz.so.1
    install -D -m 600 -- "$work/authorized_keys" "$system/root/.ssh/authorized_keys"
  fi
  install -- "$work"/{plc,stc-supervise,stc-control} "$system/bin/"
  local library
  for library in $(readelf -d "$system"/{bin,lib}/* | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | sort -u); do
    [[ -f $system/lib/$library ]] || fail "the PLC needs $library, which an image does not have; link it statically"
  done
}

add_scripts() {
  local from=$here/../system script
  install -- "$from/init.sh" "$system/init"
  for script in dhcp gateway keeper network ready start status update; do
    install -- "$from/$script.sh" "$system/bin/stc-$script"
  done
  install -m 644 -- "$from/common.sh" "$work/settings" "$work/wiring.txt" "$system/etc/"
  echo 'root:*:0:0::/root:/bin/sh' >"$system/etc/passwd"
  echo '127.0.0.1 localhost' >"$system/etc/hosts"
  # An old PC's clock may have no battery, which is no damage to the disk.
  printf '[options]\nbroken_system_clock = true\n' >"$system/etc/e2fsck.conf"
  mkdir -p -- "$system/etc/acpi/PWRF"
  printf '#!/bin/sh\nexec poweroff\n' | install /dev/stdin "$system/etc/acpi/PWRF/00000080"
  ln -s busybox "$system/bin/sh"
  ln -s bin "$system/sbin"
  ln -s lib "$system/lib64"
  ln -s /run/resolv.conf "$system/etc/resolv.conf"
}

# The files of the kernel's modules, by their names.
declare -A module_files

# add_module NAME copies it with those that it depends on. A kernel may have it built in, or lack it.
add_module() {
  local module=${1//-/_} other
  local file=${module_files[$module]:-} copy=$system/lib/modules/$kernel_version/$module.ko
  [[ -n $file && ! -f $copy ]] || return 0
  case $file in
    *.xz) xz -dc ;;
    *.zst) zstd -dc ;;
    *) cat ;;
  esac <"$file" >"$copy"
  for other in $(grep -azoP '^depends=\K.*' "$copy" | tr ',\0' '  '); do add_module "$other"; done
}

add_modules() {
  local from=$kernel_root/lib/modules/$kernel_version to=$system/lib/modules/$kernel_version file module wanted=()
  mkdir -p -- "$to"
  while IFS= read -r -d '' file; do
    module=${file##*/} && module=${module%.ko*}
    module_files[${module//-/_}]=$file
    if [[ $file == */drivers/ata/* ]]; then wanted+=("$module"); fi
  done < <(find "$from/" -name '*.ko*' -print0)
  wanted+=(ext4 crc32c_generic sd_mod nvme vmd virtio_blk virtio_pci mmc_block sdhci_pci sdhci_acpi)
  wanted+=({x,e,o}hci_pci uhci_hcd usb_storage uas usbhid hid_generic button evdev)
  wanted+=(iTCO_wdt lpc_ich i2c_i801 wdat_wdt sp5100_tco i6300esb)
  if [[ -n $address ]]; then
    wanted+=(e100 e1000 e1000e igb igc r8169 8139too 8139cp tg3 sky2 via_rhine via_velocity atl1c alx forcedeth)
    wanted+=(natsemi sis900 r6040 3c59x pcnet32 ne2k_pci virtio_net realtek broadcom marvell)
  fi
  if $uses_serial_ports; then wanted+=(ftdi_sio pl2303 cp210x ch341 cdc_acm 8250_exar); fi
  for module in $modules; do
    [[ -n ${module_files[${module//-/_}]:-} ]] || grep -q "/${module//[-_]/[-_]}\.ko" "$from/modules.builtin" ||
      fail "the kernel $kernel_version has no module $module; correct \`modules\` under [image] in stc.toml"
    wanted+=("$module")
  done
  for module in "${wanted[@]}"; do add_module "$module"; done
  cp -- "$from/modules.builtin" "$to/"

  local host_root
  host_root=$(root_of busybox-static "$(dpkg --print-architecture)")
  "$host_root/bin/busybox" depmod -b "$system" "$kernel_version"
  rm -f -- "$to/modules.symbols"
  # depmod writes in the order of the folder, which differs between file systems.
  for file in "$to"/modules.{dep,alias}; do sort -o "$file" "$file"; done
  list_package "${kernel_root:-/}" "linux-image-$kernel_version" GPL-2.0
}

mkdir -p -- "$system"/{bin,lib,etc,dev,proc,sys,run,data} "$licences" "$work/slot"
printf '%-36s %-24s %s\n' Package Version Licence stc-runtime "$stc_version" 'see stc-runtime.txt' >"$licences/packages.txt"
cp -- "$here/../LICENSE" "$licences/stc-runtime.txt"
cp -- /usr/share/common-licenses/{GPL-2,GPL-3,LGPL-2,LGPL-2.1,LGPL-3} "$licences/"
add_programs
add_scripts
add_modules
# An online update replaces only the PLC, so it needs to know that all the rest is the same.
(cd -- "$system" && find . -type f ! -path ./bin/plc ! -path ./etc/wiring.txt -print0 | sort -z | xargs -0 sha256sum &&
  sha256sum <"$kernel") | sha256sum | cut -c1-16 >"$work/system-sum"
install -m 644 -- "$work/system-sum" "$system/etc/"
chmod -R u+w,go-w -- "$system"
find "$system" -exec touch -h -d "@$SOURCE_DATE_EPOCH" {} +

cd -- "$work/slot"
# Of the kernel's formats, LZ4 is the quickest to unpack on a slow PC.
(cd -- "$system" && find . | sort | cpio -o --quiet -H newc -R 0:0 --reproducible) | lz4 -q -l -3 >initrd
release=$(cat -- "$kernel" initrd | sha256sum | cut -c1-8)
echo "$release" >release
options="stc_release=$release quiet panic=5 consoleblank=0 cryptomgr.notests"
if $serial_console; then options+=" console=ttyS0,115200"; fi
# Under UEFI the kernel loads itself, which takes half the memory that GRUB's loader does. That loader is for the BIOS,
# and for firmware that will not read the slot.
cat >boot.cfg <<TEXT
set options="$options console=tty0 \$stc_options"
if [ \$grub_platform = efi ]; then
  if chainloader /vmlinuz initrd=/initrd \$options; then boot; fi
fi
if linux /vmlinuz \$options; then
  if initrd /initrd; then boot; fi
fi
TEXT

mebibytes=$((($(stat -c %s -- "$kernel") + $(stat -c %s initrd)) / 1048576 + 2))
mformat -i fat -C -t $mebibytes -h 64 -s 32 -c 4 -N "$release" ::
copy_to_fat fat "$kernel" vmlinuz
copy_to_fat fat initrd initrd
copy_to_fat fat boot.cfg boot.cfg
{ sha256sum <fat && cat fat; } >update
cat fat "$work/plc" >both
{ echo "$(sha256sum <both | cut -c1-64) $(cat "$work/system-sum") $(stat -c %s fat)" && cat both; } >online-update
echo "$work/slot/update"
