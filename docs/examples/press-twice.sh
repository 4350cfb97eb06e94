#!/bin/sh
# Runs a command on this machine when a key of the display is pressed twice. The first press asks.
# Usage: press-twice.sh KEY COMMAND [ARGUMENT...]
#   as in: press-twice.sh Enter systemctl poweroff
# $LCDMUX_SERVER names the display. Whoever may connect to it can press its keys.
if [ $# -lt 2 ]; then
	echo "usage: $0 KEY COMMAND [ARGUMENT...]" >&2
	exit 2
fi
key=$1
shift

seconds=${PRESS_TWICE_SECONDS:-3}
asked_until=-1
lcdmux --wait keys "$key" | while read -r _; do
	# Unlike the date, the uptime never jumps.
	now=$(cut -d. -f1 /proc/uptime)
	if [ "$now" -le "$asked_until" ]; then
		asked_until=-1
		lcdmux notify "$seconds" "Running $*"
		# In the background, so that presses do not pile up while it runs.
		"$@" &
	else
		asked_until=$((now + seconds))
		lcdmux notify "$seconds" "Press again: $*"
	fi
done
