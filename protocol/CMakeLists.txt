add_library(lcdmux_protocol STATIC
	address.c encoding.c line.c notation.c reason.c span.c text.c words.c)
