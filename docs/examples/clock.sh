#!/bin/sh
# A clock in big digits, for a display of at least 20x2. Usage: clock.sh [HOST [PORT]]
{
	printf '%s\n' 'screen clock' 'ttl 5' # It goes away soon after this script does.
	while date '+big 1 1 2 %H:%M%ngoto 19 2%nwrite %S'; do
		sleep 1
	done
} | nc -N "${1:-localhost}" "${2:-13666}" | grep --line-buffered -v '^success$'
