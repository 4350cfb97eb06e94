# The bridge's files are the component `mqtt`, of which `cpack` makes the package lcdmux-mqtt.
# client/mqtt adds this folder when it builds the bridge.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME mqtt)

install(FILES lcdmux-mqtt.sysusers DESTINATION lib/sysusers.d RENAME lcdmux-mqtt.conf)
install(FILES lcdmux-mqtt.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
	RENAME lcdmux-mqtt)
install(FILES ${PROJECT_SOURCE_DIR}/docs/man/lcdmux-mqtt.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

configure_file(install.cmake.in install.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install.cmake)
