# Writes OUTPUT, the C source behind assets.h, from FILES. It needs no compiler for the build host.
set(type.html text/html)
set(type.css text/css)
set(type.js text/javascript)
set(type.svg image/svg+xml)

set(arrays "")
set(table "")
foreach(path ${FILES})
	get_filename_component(name ${path} NAME)
	get_filename_component(extension ${path} LAST_EXT)
	string(MAKE_C_IDENTIFIER ${name} array)
	file(READ ${path} bytes HEX)
	string(REGEX REPLACE "(................................)" "\\1\n" bytes "${bytes}")
	string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${bytes}")
	string(APPEND arrays "static const unsigned char ${array}[] = {\n${bytes}\n};\n\n")
	string(APPEND table
		"\t{ \"/${name}\", \"${type${extension}}; charset=utf-8\", ${array}, sizeof ${array} },\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"daemon/web/assets.h\"\n\n${arrays}"
	"const struct asset assets[] = {\n${table}\t{ 0 },\n};\n")
