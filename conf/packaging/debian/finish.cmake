# Run by CPack on the staged files: adds what Debian policy asks of every package.
set(components Unspecified mqtt)
set(packages lcdmux lcdmux-mqtt)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)

foreach(component package IN ZIP_LISTS components packages)
	set(share "${CPACK_TEMPORARY_DIRECTORY}/${component}/usr/share")
	if(NOT EXISTS "${share}")
		continue()
	endif()

	configure_file("${CPACK_RESOURCE_FILE_LICENSE}" "${share}/doc/${package}/copyright" COPYONLY)
	file(GLOB overrides "${CMAKE_CURRENT_LIST_DIR}/overrides/${package}")
	if(overrides)
		file(COPY "${overrides}" DESTINATION "${share}/lintian/overrides")
	endif()

	file(WRITE "${share}/doc/${package}/changelog"
"lcdmux (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Build version ${CPACK_PACKAGE_VERSION} from its source.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")

	file(GLOB pages "${share}/man/man*/*")
	execute_process(COMMAND gzip -9n ${pages} "${share}/doc/${package}/changelog"
		COMMAND_ERROR_IS_FATAL ANY)
endforeach()

# The builder's umask must not decide who can read the files.
execute_process(COMMAND chmod -R u=rwX,go=rX "${CPACK_TEMPORARY_DIRECTORY}" COMMAND_ERROR_IS_FATAL ANY)
