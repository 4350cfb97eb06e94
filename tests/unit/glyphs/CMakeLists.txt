foreach(name allocator degradation graphemes repertoire rom shapes)
	unit_test(${name} lcdmux_glyphs)
endforeach()
