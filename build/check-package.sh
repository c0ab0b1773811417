#!/usr/bin/env bash
# Runs a packaged ridepricing from an empty folder: it must serve its assets and ready studies, and train.
set -euo pipefail
program=$(realpath "$1")
work=$(mktemp -d)
cd "$work"
"$program" serve --urls http://127.0.0.1:0 2>log &
portal=$!
trap 'kill $portal; wait $portal || true; rm -rf "$work"' EXIT

within_two_minutes() { for _ in $(seq 240); do "$@" && return; sleep 0.5; done; cat log >&2; echo "Never true: $*" >&2; return 1; }
get() { curl --silent --show-error --fail --noproxy '*' "$url$1" "${@:2}"; }
has() { get "$1" >answer && grep -q "$2" answer; }

within_two_minutes grep -q '^RidePricing is at' log
url=$(awk '/^RidePricing is at/ { print $4 }' log)
for asset in /css/portal.css /lib/chart.js/Chart.min.js /_content/MudBlazor/MudBlazor.min.css /_framework/blazor.web.js; do
  (($(get "$asset" | wc -c) > 1000)) || { echo "$asset is empty" >&2; exit 1; }
done
has /api/claims competition/quick-start
get /api/experiments --header 'Content-Type: application/yaml' --data '{ market: competition, policies: [{ algorithm: dqn, episodes: 5 }], seeds: 1 }' >/dev/null
within_two_minutes has /api/experiments '"state":"finished"'
echo "$1 serves and trains."
