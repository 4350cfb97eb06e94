target_sources(lcdmux_backends PRIVATE
	key_reader.c link.c matrix_orbital.c matrix_orbital_planner.c prefixed.c serial.c tty.c)
