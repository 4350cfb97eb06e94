/* An INI file as a list of settings. It knows the syntax, and no key. */
#pragma once

#include <stdio.h>

#include "conf/ini/origin.h"

enum { SETTINGS_MAX = 4096 };

struct setting {
	struct origin origin;
	unsigned section_line;
	struct span section, key;
	struct span value;  /* Without quotes or a comment. */
	struct span raw;    /* All that follows the '='. */
	const void *target; /* For the reader's use: where the value went. */
};

/* Start it zeroed. */
struct settings {
	char *text; /* What a file's spans point into. */
	size_t count, capacity;
	struct setting *items;
};

/*
 * Borrows `path`. In `art_section`, if not NULL, "#####" is a row of pixels and no comment.
 * Call settings_free() whether or not it succeeds.
 */
bool inifile_read(const char *path, const char *art_section, struct settings *settings,
		  struct reason *why);

bool settings_add(struct settings *settings, struct setting setting, struct reason *why);
void settings_free(struct settings *settings);

/* Prints a line that reads back as this key and value. */
void inifile_print(const char *key, const char *value, FILE *out);
