foreach(name allocator capitals degradation devices graphemes repertoire rom shapes)
	unit_test(${name} lcdmux_glyphs)
endforeach()
