foreach(name arguments config_files config_keys config_reload config_serial config_warnings
	config_wiring lcdd_import)
	unit_test(${name} lcdmux_conf)
	target_sources(test_${name} PRIVATE fixture.c)
endforeach()
