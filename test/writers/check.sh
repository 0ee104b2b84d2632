#!/bin/sh
# Lints the matrix of real writers and solvers, and runs it against dist/cli.js and dist/index.js, which must be built.
# Its packages are pinned in python/requirements-dev.txt, so that one environment serves all of the project's Python.
set -eu
cd "$(dirname "$0")/../.."

python=$(sh python/install.sh)
"$python" -m ruff check --config python/pyproject.toml test/writers
"$python" -m ruff format --check --config python/pyproject.toml test/writers
"$python" -m pytest --quiet -p no:cacheprovider test/writers "$@"
