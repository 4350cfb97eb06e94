install(FILES lcdmux.sysusers DESTINATION lib/sysusers.d RENAME lcdmux.conf)
install(FILES 60-lcdmux.rules DESTINATION lib/udev/rules.d)
install(FILES lcdmuxd.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
	RENAME lcdmuxd)
install(FILES ${PROJECT_SOURCE_DIR}/docs/man/lcdmux.conf.5 DESTINATION ${CMAKE_INSTALL_MANDIR}/man5)
install(FILES ${PROJECT_SOURCE_DIR}/docs/man/lcdmuxd.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install(FILES ${PROJECT_SOURCE_DIR}/README.md OPTIONAL TYPE DOC)
install(DIRECTORY ../examples ${PROJECT_SOURCE_DIR}/docs TYPE DOC PATTERN *.py EXCLUDE)

configure_file(install.cmake.in install.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install.cmake)

add_subdirectory(debian)
