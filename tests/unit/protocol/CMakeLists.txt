foreach(name address encoding line notation telnet text words)
	unit_test(${name} lcdmux_protocol)
endforeach()
