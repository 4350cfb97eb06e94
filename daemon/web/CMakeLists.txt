file(GLOB page CONFIGURE_DEPENDS page/*.html page/*.css page/*.js page/*.svg)
add_custom_command(OUTPUT assets.c DEPENDS embed.cmake ${page} VERBATIM
	COMMAND ${CMAKE_COMMAND} "-DFILES=${page}" -DOUTPUT=assets.c
		-P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

add_library(lcdmux_web STATIC
	assets.c guard.c http_connection.c http_session.c metrics.c reply.c routes.c web.c)
target_link_libraries(lcdmux_web PUBLIC lcdmux_net PRIVATE PkgConfig::event_http)
