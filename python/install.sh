#!/bin/sh
# Makes python/.venv from python/requirements-dev.txt, unless it is up to date, and prints its interpreter's path.
set -eu
cd "$(dirname "$0")"

[ -d .venv ] || "${PYTHON:-python3}" -m venv .venv
python=$PWD/.venv/bin/python
[ -x "$python" ] || python=$PWD/.venv/Scripts/python
if ! cmp -s requirements-dev.txt .venv/requirements.txt; then
  "$python" -m pip install --quiet --no-compile --disable-pip-version-check --requirement requirements-dev.txt >&2
  cp requirements-dev.txt .venv/requirements.txt
fi
echo "$python"
