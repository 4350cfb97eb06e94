add_library(lcdmux_glyphs STATIC allocator.c big.c builtin.c cgram.c requests.c graphemes.c
	pending.c repertoire.c shapes.c shortage.c substitutes.c)
target_link_libraries(lcdmux_glyphs
	PUBLIC lcdmux_charset lcdmux_module lcdmux_protocol
	PRIVATE PkgConfig::utf8proc)
