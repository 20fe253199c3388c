#!/usr/bin/env bash
# Install and run Hangtime with Windows Python under Wine, in a folder whose name is not ASCII.
#
#     scripts/wine_check.sh [WORK_FOLDER]
#
# Needs Debian's wine, wine64, xvfb and xauth, and micromamba and uv on the PATH. Python 3.11 is used
# because it reads a .pth file in the locale's code page. A second run in the same folder reuses the downloads.
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
work=$(realpath "${1:-$(mktemp -d)}")
[ -n "${INSIDE_XVFB:-}" ] || INSIDE_XVFB=1 exec xvfb-run -a -s "-screen 0 1280x720x24" "$0" "$work"
mkdir -p "$work" && cd "$work"

windows_path() { echo "Z:${1//\//\\}"; }
export LANG=C.UTF-8 LC_ALL=C.UTF-8 WINEPREFIX=$work/prefix WINEDEBUG=-all
export WINEDLLOVERRIDES="mscoree,mshtml=;winedbg.exe=d;ucrtbase=n,b"
WINEPATH="$(windows_path "$work/python");$(windows_path "$work/python/Library/bin")"
export WINEPATH
trap 'wineserver -k || true' EXIT  # only this prefix's

[ -d python ] || micromamba create -q -y -p "$work/python" --platform win-64 -c conda-forge python=3.11
if [ ! -d prefix ]; then
    wineboot -i
    wine winecfg -v win10
fi

# pip under Wine installs from this folder, and needs no network.
printf '%s\n' hatchling editables | uv pip compile -q --system-certs --only-binary :all: \
    --python-platform x86_64-pc-windows-msvc --python-version 3.11 "$source/pyproject.toml" - >pins.txt
python3 -m pip download -qq --no-deps --only-binary :all: --platform win_amd64 --python-version 3.11 \
    -d wheels -r pins.txt

project="$work/Álvaro José"
mkdir -p "$project"
tar -C "$source" --exclude './.*' --exclude __pycache__ -c . | tar -C "$project" -x
cd "$project"
unset PYTHONPATH PIP_CERT
PIP_FIND_LINKS=$(windows_path "$work/wheels")
HANGTIME_DATA=$(windows_path "$project/données")
export PIP_NO_INDEX=1 PIP_FIND_LINKS HANGTIME_DATA

run() {
    echo "== run.py $* (at $SECONDS s)"
    wine "$work/python/python.exe" run.py "$@" </dev/null 2>&1 | cat  # Wine's Python needs pipes
}
rm -f saltó.bvh juego.png juego.mp4
run inspect hop
run edit hop --move 1:0.5,0,0 -o saltó.bvh
run inspect saltó.bvh
run play --headless --mode hop --seconds 1 --size 320x180 --quality low --screenshot juego.png --record juego.mp4
test -s juego.png -a -s juego.mp4
wine reg add 'HKCU\Control Panel\Desktop' /v LogPixels /t REG_DWORD /d 192 /f >/dev/null
wineserver -w
wine .venv/Scripts/python.exe -m scripts.windows_traps </dev/null 2>&1 | cat
echo "Passed in $SECONDS s."
