# Preloaded ahead of any sanitizer's runtime, so it must not need one.
add_library(clock_ahead MODULE clock_ahead.c)
target_compile_options(clock_ahead PRIVATE -fno-sanitize=all)
target_link_options(clock_ahead PRIVATE -fno-sanitize=all)
