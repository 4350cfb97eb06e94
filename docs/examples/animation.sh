#!/bin/sh
# The daemon keeps these moving after the script has ended. Usage: animation.sh [HOST [PORT]]
nc -w 1 "${1:-localhost}" "${2:-13666}" <<'END' | sed '/^success$/d'
screen animation
defchar stand ..#.. .#.#. ..#.. .###. #.#.# ..#.. .#.#. .#.#.
defchar jump  ..#.. .#.#. #.#.# .###. ..#.. .#.#. #...# .....
animate dancer 300 stand jump
animate charging 400 battery_0 battery_1 battery_2 battery_3 battery_4 battery_5
line 1 "{charging} Charging"
line -center 2 "{dancer} {dancer} {dancer} {dancer} {dancer}"
bye
END
