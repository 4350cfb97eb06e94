add_library(lcdmux_commands STATIC
	access.c batch.c charts.c command.c control.c definitions.c dispatch.c drawing.c hub.c looking.c
	session.c sharing.c signs.c startup.c typeset.c)
target_link_libraries(lcdmux_commands PUBLIC lcdmux_conf lcdmux_display lcdmux_lcdproc)
