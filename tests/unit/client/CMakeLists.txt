foreach(name library client_command client_frame)
	unit_test(${name} lcdmux_client)
endforeach()
