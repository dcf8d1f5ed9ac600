#!/bin/bash
# tools.sh disk|release names every package that is missing for a whole disk or for an update, before anything is downloaded.
# shellcheck source=runtime/image/host/common.sh
source "$(dirname -- "$0")/common.sh"

declare -A packages=([cpio]=cpio [lz4]=lz4 [mformat]=mtools [readelf]=binutils)
if [[ $1 == disk ]]; then
  packages+=([/usr/lib/grub/i386-pc]=grub-pc-bin [/usr/lib/grub/x86_64-efi]=grub-efi-amd64-bin
    [grub-mkimage]=grub-common [mke2fs]=e2fsprogs)
fi
missing=()
for tool in "${!packages[@]}"; do
  [[ -d $tool ]] || command -v "$tool" >/dev/null || missing+=("${packages[$tool]}")
done
((${#missing[@]} == 0)) ||
  fail "an image needs tools that are missing; on Debian: apt install --no-install-recommends ${missing[*]}"
