#!/bin/sh
# Records the bundled suite with the ncurses of Debian 11, 12, 13 and unstable. Needs root and debootstrap.
#   oracle/record-versions.sh [FOLDER]      FOLDER keeps the oracles for next time
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
for suite in bullseye bookworm trixie sid; do
  oracle=$("$root/oracle/debian-oracle.sh" "$suite" "${1:-${XDG_CACHE_HOME:-$HOME/.cache}/curses-conformance/debian}")
  node "$root/dist/src/cli/main.js" record --prune --oracle "'$oracle'" --recordings "$root/recordings"
done
