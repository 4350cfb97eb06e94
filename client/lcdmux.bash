# shellcheck shell=bash
# Completion for lcdmux(1). It never connects to a server.

_lcdmux_offer() {
	mapfile -t COMPREPLY < <(compgen -W "$1" -- "${COMP_WORDS[COMP_CWORD]}")
}

_lcdmux_offer_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -f -- "${COMP_WORDS[COMP_CWORD]}")
}

_lcdmux() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command='' i
	local priorities='hidden background info foreground alert input'
	local with_value='-s --server --token-file -t --timeout --screen --priority --duration --pane
		--area --ttl --at'
	local options="$with_value --wait --markup --help --version"
	local commands='animate backlight bar big clear cursor defchar drop dump glyphs goto help
		inverse line list notify pane pattern press print screen send snapshot spark stats
		sync tail ttl watch write'

	COMPREPLY=()
	# Bash splits --server=HOST:PORT at = and :, so a command is known by its name and place.
	for ((i = 1; i < COMP_CWORD; i++)); do
		[[ $with_value =~ (^|[[:space:]])"${COMP_WORDS[i - 1]}"($|[[:space:]]) ]] && continue
		[[ ${COMP_WORDS[i - 1]} == [=:] ]] && continue
		[[ $commands =~ (^|[[:space:]])"${COMP_WORDS[i]}"($|[[:space:]]) ]] || continue
		command=${COMP_WORDS[i]}
		break
	done

	case $command in
	'' | send | tail | watch | snapshot)
		case $previous in
		--token-file | --server | -s) _lcdmux_offer_files ;;
		--priority) _lcdmux_offer "$priorities" ;;
		-t | --timeout | --screen | --duration | --pane | --area | --ttl | --at) ;;
		--frames | --scale) ;;
		*)
			case $command,$current in
			watch,*) _lcdmux_offer "--pixels --frames $options" ;;
			snapshot,-*) _lcdmux_offer "--scale $options" ;;
			*,-*) _lcdmux_offer "$options" ;;
			,*) _lcdmux_offer "$commands" ;;
			*) _lcdmux_offer_files ;;
			esac
			;;
		esac
		;;
	screen)
		case $previous in
		-priority) _lcdmux_offer "$priorities" ;;
		screen | -duration) ;;
		*) _lcdmux_offer '-priority -duration' ;;
		esac
		;;
	"$previous")
		case $command in
		backlight) _lcdmux_offer 'on off red green blue yellow magenta cyan' ;;
		cursor) _lcdmux_offer 'off underline block' ;;
		defchar) _lcdmux_offer -dec ;;
		dump) _lcdmux_offer pixels ;;
		help) _lcdmux_offer "$commands" ;;
		line) _lcdmux_offer '-center -right -scroll' ;;
		press) _lcdmux_offer 'Enter Escape Up Down Left Right' ;;
		esac
		;;
	esac
}

complete -F _lcdmux lcdmux
