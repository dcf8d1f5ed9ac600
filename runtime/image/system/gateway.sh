#!/bin/sh
# Keeps the MQTT gateway running. It moves nothing by itself, so it may start again with nobody there.
# shellcheck source=runtime/image/system/common.sh
. /etc/common.sh

cd /etc/mqtt || exit
until [ -e /run/stc/ending ]; do
  ./mqtt.gateway mqtt.settings --socket /run/stc/control.sock 2>&1 | say_lines
  sleep 10
done
