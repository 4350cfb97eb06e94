#!/bin/sh
# A clock in big digits. The daemon keeps it current after the script has ended.
# Usage: clock.sh [HOST [PORT]]
nc -w 1 "${1:-localhost}" "${2:-13666}" <<'END' | sed '/^success$/d'
screen clock
big 1 1 2 "{@time}"
bye
END
