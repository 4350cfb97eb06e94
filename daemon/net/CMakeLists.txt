add_library(lcdmux_net STATIC connection.c server.c sockets.c)
target_link_libraries(lcdmux_net PUBLIC lcdmux_daemon)
