#!/usr/bin/env bash
# Installs the Python package from a wheel and from a git URL, outside the checkout, and runs each against a packaged ridepricing.
# PYTHON must have the package's dependencies, hatchling and pip; nothing is downloaded.
set -euo pipefail
program=$(realpath "$1")
root=$(realpath "$(dirname "$0")/..")
python=${PYTHON:-python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
pip() { "$python" -m pip "$@" --quiet --no-index --no-build-isolation --no-cache-dir --disable-pip-version-check; }

# A repository of the files as they stand, so that the check covers what is not committed yet.
mkdir -p repository/src
cp -r "$root/src/python" repository/src
git -C repository init --quiet
git -C repository -c core.excludesFile="$root/.gitignore" add .
git -C repository -c user.name=check -c user.email=check@localhost -c commit.gpgSign=false commit --quiet --message "The package"

pip wheel --no-deps --wheel-dir dist "$root/src/python"
pip install --no-deps --root-user-action ignore --target from-wheel dist/ridepricing-*.whl
pip install --no-deps --root-user-action ignore --target from-git "git+file://$work/repository#subdirectory=src/python"

for place in "$work/from-wheel" "$work/from-git"; do
  test -f "$place/ridepricing/py.typed"
  env -u RIDEPRICING PATH="$(dirname "$program"):$PATH" PYTHONPATH="$place" "$python" - "$place" <<'PYTHON'
import sys

import ridepricing as rp

assert rp.__file__.startswith(sys.argv[1]), rp.__file__
study = {"market": "competition", "policies": [{"algorithm": "fixed", "price": 3}], "seeds": 1, "evaluationEpisodes": 1}
built_in, ours = rp.evaluate(lambda _: {"price": 3}, study).summary().query("metric == 'price'")["mean"]
assert built_in == ours, (built_in, ours)
PYTHON
done
echo "The Python package installs, and runs against $1."
