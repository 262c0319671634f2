#!/bin/sh
# Put PACE Terminal in this user's menu and open .pace journals with it. `install.sh --remove` undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
share=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$share/applications/pace-terminal.desktop
type=$share/mime/packages/pace-terminal.xml
icon=$share/icons/hicolor/scalable/apps/pace-terminal.svg

mkdir -p "${entry%/*}" "${type%/*}" "${icon%/*}"
if [ "${1:-}" = --remove ]; then
  rm -f "$entry" "$type" "$icon"
  echo "PACE Terminal is no longer in your menu."
else
  # A desktop entry escapes its command twice: once as an argument, once as a string.
  program=$(printf %s "$here/pace-terminal" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
  {
    grep -v '^Exec=' "$here/pace-terminal.desktop"
    printf 'Exec="%s" --from-desktop %%f\n' "$program"
  } >"$entry"
  cp "$here/pace-terminal.xml" "$type"
  cp "$here/pace-terminal.svg" "$icon"
  echo "PACE Terminal is in your menu. Run this again if you move the folder."
fi
if command -v update-mime-database >/dev/null; then update-mime-database "$share/mime" 2>/dev/null; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$share/applications"; fi
