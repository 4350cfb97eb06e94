add_library(lcdmux_sessions STATIC access.c pool.c script.c session.c)
target_link_libraries(lcdmux_sessions PUBLIC lcdmux_display)
