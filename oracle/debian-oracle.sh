#!/bin/sh
# Builds the oracle over the ncurses of a Debian release, and prints its path. Needs root and debootstrap.
#   oracle/debian-oracle.sh SUITE FOLDER      bullseye has 6.2, bookworm 6.4, trixie 6.5, sid 6.6 or later
# Exits with 3 if the release cannot be downloaded.
set -eu
[ $# -eq 2 ] || { echo "usage: $0 SUITE FOLDER" >&2; exit 2; }
mkdir -p "$2/$1"
folder=$(cd "$2/$1" && pwd)

if [ ! -d "$folder/ncurses" ]; then
  work=$(mktemp -d "$folder/work.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  # Only a few packages are needed, so the system is downloaded and never set up.
  debootstrap --download-only --variant=minbase --include=libncurses-dev "$1" "$work/root" >&2 || exit 3
  for package in libncurses-dev libncursesw6 libtinfo6 libc6; do
    dpkg-deb --extract "$work/root/var/cache/apt/archives/${package}_"*.deb "$work/files"
  done
  mkdir -p "$work/ncurses/lib"
  cp -r "$work/files/usr/include" "$work/ncurses/"
  find "$work/files" \( -name 'libncursesw.so.6*' -o -name 'libtinfo.so.6*' \) -exec cp -P {} "$work/ncurses/lib/" \;
  cp -r "$(dirname "$(find "$work/files" -name libc.so.6)")" "$work/ncurses/libc"
  mv "$work/ncurses" "$folder/"
fi

lib=$folder/ncurses/lib
libs="'$lib/libncursesw.so.6' '$lib/libtinfo.so.6' -Wl,--disable-new-dtags,-rpath,'$lib'"
if ldd "$lib/libncursesw.so.6" "$lib/libtinfo.so.6" 2>&1 | grep -q 'GLIBC.*not found'; then
  # This ncurses needs a newer C library than the machine's, so it gets its own, with that one's loader.
  libc=$folder/ncurses/libc
  libs="$libs -Wl,--allow-shlib-undefined,-rpath,'$libc',--dynamic-linker,'$(echo "$libc"/ld-linux*)'"
fi
node "$(dirname "$0")/../dist/src/cli/main.js" adapter --output "$folder/oracle" --observes all \
  --cflags "-I'$folder/ncurses/include' -DEMULATE_GETWCH" --libs "$libs" >&2
echo "$folder/oracle"
