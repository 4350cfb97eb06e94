foreach(name address encoding line notation text words)
	unit_test(${name} lcdmux_protocol)
endforeach()
