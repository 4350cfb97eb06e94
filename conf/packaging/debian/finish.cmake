# Run by CPack on the staged files: adds what Debian policy asks of every package.
set(share "${CPACK_TEMPORARY_DIRECTORY}/usr/share")

configure_file("${CPACK_RESOURCE_FILE_LICENSE}" "${share}/doc/lcdmux/copyright" COPYONLY)
file(COPY "${CMAKE_CURRENT_LIST_DIR}/overrides/lcdmux" DESTINATION "${share}/lintian/overrides")

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${share}/doc/lcdmux/changelog"
"lcdmux (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Build version ${CPACK_PACKAGE_VERSION} from its source.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")

file(GLOB pages "${share}/man/man*/*")
execute_process(COMMAND gzip -9n ${pages} "${share}/doc/lcdmux/changelog" COMMAND_ERROR_IS_FATAL ANY)

# The builder's umask must not decide who can read the files.
execute_process(COMMAND chmod -R u=rwX,go=rX "${CPACK_TEMPORARY_DIRECTORY}" COMMAND_ERROR_IS_FATAL ANY)
