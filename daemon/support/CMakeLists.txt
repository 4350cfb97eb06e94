add_library(lcdmux_support STATIC account.c clock.c log.c table.c thread.c)
target_link_libraries(lcdmux_support PUBLIC lcdmux_protocol Threads::Threads)
