# With LCDMUX_FUZZ each target is a libFuzzer program. Otherwise it only replays its corpus.
function(fuzz_target name)
	add_executable(fuzz_${name} ${name}.c fuzz.c $<$<NOT:$<BOOL:${LCDMUX_FUZZ}>>:replay.c>)
	target_link_libraries(fuzz_${name} PRIVATE ${ARGN} $<$<BOOL:${LCDMUX_FUZZ}>:-fsanitize=fuzzer>)
	file(GLOB corpus CONFIGURE_DEPENDS corpus/${name}/*)
	add_test(NAME fuzz/${name} COMMAND fuzz_${name} ${corpus})
	set_tests_properties(fuzz/${name} PROPERTIES LABELS fuzz TIMEOUT 120)
endfunction()

fuzz_target(commands lcdmux_commands -Wl,--wrap=clock_now_ms)
fuzz_target(notation lcdmux_protocol)
fuzz_target(config lcdmux_conf)
fuzz_target(lcdd_import lcdmux_conf)
fuzz_target(state lcdmux_commands)
