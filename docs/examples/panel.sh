#!/bin/sh
# Load, memory and disk, for a display of at least 20x4. Usage: panel.sh [HOST [PORT]]
gauge() { # ROW LABEL PERCENT
	printf 'line %d %-4s %3d%%\nbar 11 %d 10 %d\n' "$1" "$2" "$3" "$1" "$3"
}

{
	printf '%s\n' 'screen panel' 'ttl 10'
	history='0 0 0 0 0 0 0 0 0 0'
	while echo begin; do
		load=$(awk -v cores="$(nproc)" '{ print ($1 > cores ? 100 : int(100 * $1 / cores)) }' /proc/loadavg)
		history="${history#* } $load"
		echo "line 1 \"{home} $(uname -n)\""
		gauge 2 Mem "$(awk '/^MemTotal/ { all = $2 } /^MemAvailable/ { print int(100 - 100 * $2 / all) }' /proc/meminfo)"
		gauge 3 Disk "$(df -P / | awk 'NR == 2 { print $5 + 0 }')"
		printf 'line 4 Load %3d%%\nspark 11 4 1 %s\ncommit\n' "$load" "$history"
		sleep 2
	done
} | nc -N "${1:-localhost}" "${2:-13666}" | grep --line-buffered -v '^success$'
