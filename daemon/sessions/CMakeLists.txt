add_library(lcdmux_sessions STATIC access.c pool.c session.c startup.c)
target_link_libraries(lcdmux_sessions PUBLIC lcdmux_display)
