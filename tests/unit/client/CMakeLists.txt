foreach(name library picture wording)
	unit_test(${name} lcdmux_client)
endforeach()
