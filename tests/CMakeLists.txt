pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# unit_test(NAME LIBRARY...) builds test_NAME.c and runs it as "unit/NAME".
function(unit_test name)
	add_executable(test_${name} test_${name}.c)
	target_link_libraries(test_${name} PRIVATE ${ARGN} PkgConfig::cmocka)
	add_test(NAME unit/${name} COMMAND test_${name})
	set_tests_properties(unit/${name} PROPERTIES LABELS unit TIMEOUT 120)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt unit/*/CMakeLists.txt)
foreach(suite ${suites})
	get_filename_component(folder ${suite} DIRECTORY)
	add_subdirectory(${folder})
endforeach()
