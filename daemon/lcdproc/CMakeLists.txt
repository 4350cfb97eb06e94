add_library(lcdmux_lcdproc STATIC
	arguments.c charset.c client.c commands.c icon.c id.c key_commands.c keyset.c label.c lcdproc.c
	request.c screen.c screen_commands.c session_commands.c ticks.c widget.c widget_commands.c
	widget_drawing.c
	menu/commands.c menu/drawing.c menu/editor.c menu/ip.c menu/item.c menu/keys.c menu/menu.c
	menu/options.c)
target_link_libraries(lcdmux_lcdproc PUBLIC lcdmux_scene)
