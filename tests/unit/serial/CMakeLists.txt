foreach(name eeprom_guard key_reader orbital_planner)
	unit_test(${name} lcdmux_backends)
endforeach()
