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

# A key that is held repeats, so a second press counts only if no third follows it.
is_pressed_again() {
	[ -n "$(timeout 1 head -n 1)" ]
}

seconds=${PRESS_TWICE_SECONDS:-3}
asked_until=-1
lcdmux --wait keys "$key" | while read -r _; do
	# Unlike the date, the uptime never jumps.
	now=$(cut -d. -f1 /proc/uptime)
	if [ "$now" -gt "$asked_until" ]; then
		asked_until=$((now + seconds))
		lcdmux notify "$seconds" "Press again: $*"
		continue
	fi
	asked_until=-1
	if is_pressed_again; then
		lcdmux notify "$seconds" Cancelled
		while is_pressed_again; do :; done
	else
		lcdmux notify "$seconds" "Running $*"
		# In the background, so that presses do not pile up while it runs.
		"$@" &
	fi
done
