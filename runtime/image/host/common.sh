# shellcheck shell=bash
# What the scripts of `stc image` share: messages, and Debian packages without root.
set -euo pipefail
shopt -s inherit_errexit nullglob
umask 022
export LC_ALL=C TZ=UTC PATH=$PATH:/usr/sbin:/sbin
# Every file in an image has this time, so that the same inputs give the same bytes.
export SOURCE_DATE_EPOCH=1700000000

fail() {
  printf 'stc: error: %s\n' "$*" >&2
  exit 1
}

command -v dpkg-deb >/dev/null || fail "an image is made from Debian's packages, and needs dpkg-deb; install dpkg"
cache=${XDG_CACHE_HOME:-$HOME/.cache}/stc/packages
scratch=$(mktemp -d)
trap 'rm -rf -- "$scratch"' EXIT

# unpack DEB FOLDER. The folder appears whole or not at all. No PLC needs a kernel's drivers for sound or graphics.
unpack() {
  local partial
  mkdir -p -- "$cache" || fail "cannot keep packages in $cache; set XDG_CACHE_HOME to a folder of yours"
  partial=$(mktemp -d -- "$2.XXXXXX")
  if ! dpkg-deb --control "$1" "$partial/DEBIAN" || ! dpkg-deb --fsys-tarfile "$1" |
    tar -x --no-same-owner -C "$partial" --exclude={'*/kernel/sound','*/drivers/gpu','*/drivers/media'}; then
    rm -rf -- "$partial"
    fail "cannot unpack $1; is it a whole Debian package, and has $cache room?"
  fi
  # Another build may have been quicker.
  mv -T -- "$partial" "$2" 2>/dev/null || rm -rf -- "$partial"
}

# download PACKAGE ARCHITECTURE prints the file. apt gets lists of its own, so any architecture will do.
download() {
  local state=$scratch/apt-$2
  local apt=(apt-get -qq -o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null -o "Dir::Cache=$state"
    -o "APT::Architecture=$2" -o "APT::Architectures=$2" -o "APT::Sandbox::User=$(id -un)")
  echo "stc: downloading $1 for $2" >&2
  if [[ ! -d $state ]]; then
    mkdir -p -- "$state/lists/partial"
    # One source that fails need not be the one with the package.
    "${apt[@]}" update >&2 || true
  fi
  (cd -- "$state" && "${apt[@]}" download "$1" >&2) ||
    fail "cannot download the package $1 for $2; check its name and the network, or install it"
  echo "$state/$1"_*.deb
}

# root_of PACKAGE ARCHITECTURE prints the folder that has the package's files: / when it is installed.
root_of() {
  if [[ $(dpkg-query -W -f '${db:Status-Status}' "$1:$2" 2>/dev/null) == installed ]]; then
    echo /
    return
  fi
  local root=$cache/$1_$2 file
  if [[ ! -d $root ]]; then
    file=$(download "$1" "$2")
    unpack "$file" "$root"
  fi
  echo "$root"
}

# field_of ROOT PACKAGE FIELD prints nothing for what is not from a package.
field_of() {
  if [[ -f $1/DEBIAN/control ]]; then
    sed -n "s/^$3: //p" "$1/DEBIAN/control"
  elif [[ $1 == / ]]; then
    dpkg-query -W -f "\${$3}" "$2" 2>/dev/null || true
  fi
}

# copy_to_fat FILE_SYSTEM FILE NAME
copy_to_fat() {
  install -m 644 -- "$2" "$scratch/copy"
  touch -d "@$SOURCE_DATE_EPOCH" -- "$scratch/copy"
  mcopy -m -i "$1" "$scratch/copy" "::$3"
}
