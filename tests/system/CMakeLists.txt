file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
	string(REGEX REPLACE ".*/test_(.*)\\.py" "system/\\1" name ${script})
	add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest discover
		-s ${CMAKE_CURRENT_SOURCE_DIR} -p test_${CMAKE_MATCH_1}.py)
	set_tests_properties(${name} PROPERTIES LABELS system TIMEOUT 240 ENVIRONMENT
		"LCDMUX_BUILD=${PROJECT_BINARY_DIR};LCDMUX_SANITIZE=${LCDMUX_SANITIZE}")
endforeach()
