add_library(lcdmux_commands STATIC
	batch.c chart_commands.c command.c dispatch.c glyph_commands.c query_commands.c
	screen_commands.c session_commands.c text_commands.c typeset.c)
target_link_libraries(lcdmux_commands PUBLIC lcdmux_daemon)
