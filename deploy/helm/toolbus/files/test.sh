#!/bin/sh
# Goes through the Service as a client would. SERVICES are the tools to expect, and AGENT is the one to ask, if any.
set -eu

# expect WHAT TEXT PATH [CURL OPTION...]: the reply must hold TEXT.
expect() {
  what=$1 text=$2 path=$3
  shift 3
  reply=$(echo "Authorization: Bearer $TOKEN" |
    curl --silent --show-error --max-time 240 --retry 5 --retry-connrefused --header @- "$@" "$URL$path") || true
  case $reply in
    *"$text"*) echo "ok: $what" ;;
    *) printf 'FAILED: %s. %s answered: %s\n' "$what" "$path" "$reply" && exit 1 ;;
  esac
}

expect "the admin token is accepted" '"role":"admin"' /v1/me
for service in $SERVICES; do
  expect "$service is live" '"live":true' "/v1/services/$service"
  if [ "$service" = calculator ]; then
    expect "a call is stored, crosses Kafka and is answered" '"result":42' \
      /v1/services/calculator/tools/calculator/calls --json '{"arguments": {"expression": "6 * 7"}}'
  fi
done
if [ -n "$AGENT" ]; then
  expect "the model answers" '"status":"completed"' \
    /v1/runs --json "{\"agent\": \"$AGENT\", \"input\": \"Say hello.\", \"tool_choice\": \"none\"}"
fi
