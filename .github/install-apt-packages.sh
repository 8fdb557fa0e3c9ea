#!/usr/bin/env bash
# For pack-and-test.yml: installs $PACKAGES, which are names parted by spaces, commas or lines, or a JSON list.
set -euo pipefail
read -ra names <<<"$(tr ',"[]\r\n' ' ' <<<"$PACKAGES")"
as_root=$([ "$(id -u)" = 0 ] || echo sudo)
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends -- "${names[@]}"
