/* The command line. Most flags stand for a key of the configuration file. */
#pragma once

#include "conf/ini/inifile.h"

enum action { ACTION_RUN, ACTION_CHECK, ACTION_REMOVE, ACTION_HELP, ACTION_VERSION };

/* Start it zeroed. It borrows from argv. */
struct arguments {
	enum action action;
	const char *config_path; /* NULL without --config. */
	struct settings settings;
};

/* Call settings_free() on its settings whether or not it succeeds. */
bool arguments_parse(struct arguments *arguments, int count, char **words, struct reason *why);

void arguments_print_help(FILE *out);
