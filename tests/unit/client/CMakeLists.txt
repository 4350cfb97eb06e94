foreach(name library client_command client_frame scrollback)
	unit_test(${name} lcdmux_client)
endforeach()
