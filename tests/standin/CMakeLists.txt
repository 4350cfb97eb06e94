set(backends ${PROJECT_SOURCE_DIR}/backends)
set(board board.c wire.c kernel.c kernel_gpio.c kernel_i2c.c interpose.c)

# Linked into a unit test, which supplies the clock.
add_library(standin_board OBJECT ${board})
target_link_libraries(standin_board PUBLIC lcdmux_backends Threads::Threads ${CMAKE_DL_LIBS})

# Preloaded into any program and loaded by Python, neither of which need have a sanitizer's runtime.
add_library(standin MODULE ${board} preload.c ${PROJECT_SOURCE_DIR}/protocol/reason.c
	${backends}/timing.c ${backends}/hd44780/geometry.c ${backends}/emulator/chip.c
	${backends}/emulator/extension.c ${backends}/emulator/model.c)
target_link_libraries(standin PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
target_compile_options(standin PRIVATE -fno-sanitize=all -fvisibility=hidden)
target_link_options(standin PRIVATE -fno-sanitize=all LINKER:--no-undefined)
