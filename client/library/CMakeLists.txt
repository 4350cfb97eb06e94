add_library(lcdmux_library SHARED
	command.c escape.c handle.c key_queue.c lookup.c socket.c stream.c)
target_link_libraries(lcdmux_library PRIVATE lcdmux_protocol Threads::Threads)
# nodelete: a name lookup that timed out may still be running at dlclose().
target_link_options(lcdmux_library PRIVATE
	LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/lcdmux.map LINKER:-z,nodelete)
set_target_properties(lcdmux_library PROPERTIES OUTPUT_NAME lcdmux
	VERSION ${PROJECT_VERSION} SOVERSION 0 PUBLIC_HEADER lcdmux.h
	LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/lcdmux.map)

# Every path in lcdmux.pc is relative to the file itself, so the installed tree can move.
file(RELATIVE_PATH pkgconfig_to_include
	${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(lcdmux.pc.in lcdmux.pc @ONLY)

install(TARGETS lcdmux_library)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/lcdmux.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${PROJECT_SOURCE_DIR}/docs/man/lcdmux.3 DESTINATION ${CMAKE_INSTALL_MANDIR}/man3)
