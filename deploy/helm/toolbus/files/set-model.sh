#!/bin/sh
# The bootstrap file only creates, so this is what makes a changed `model` take effect.
set -eu
echo "Authorization: Bearer $TOKEN" |
  curl --silent --show-error --fail-with-body --max-time 30 --retry 200 --retry-delay 3 --retry-connrefused \
    --header @- --json "$MODEL" --request PUT "$URL/v1/models/default"
