# Preloaded into any program, which need not have a sanitizer's runtime.
add_library(usb_standin MODULE preload.c)
target_link_libraries(usb_standin PRIVATE ${CMAKE_DL_LIBS})
target_compile_options(usb_standin PRIVATE -fno-sanitize=all -fvisibility=hidden)
target_link_options(usb_standin PRIVATE -fno-sanitize=all LINKER:--no-undefined)
