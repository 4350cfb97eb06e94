add_library(lcdmux_commands STATIC
	batch.c call.c client.c command.c dispatch.c lcdproc_host.c table.c
	chart_commands.c display_commands.c glyph_commands.c query_commands.c screen_commands.c
	session_commands.c text_commands.c value_commands.c)
target_link_libraries(lcdmux_commands PUBLIC lcdmux_daemon)
