foreach(name library client_command client_frame scrollback status)
	unit_test(${name} lcdmux_client)
endforeach()
