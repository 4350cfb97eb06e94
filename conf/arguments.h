/* The command line of lcdmuxd. */
#pragma once

#include "conf/config.h"

enum { OVERRIDES_MAX = 64 };

/* If the flags ask for several, the last in this list is done. */
enum action {
	ACTION_SERVE,
	ACTION_CHECK,
	ACTION_REPORT,
	ACTION_IMPORT_LCDD,
	ACTION_HELP,
	ACTION_VERSION,
};

/* Borrows from argv. */
struct arguments {
	enum action action;
	const char *path; /* The configuration, or the file to import. NULL if there is none. */
	bool test_pattern;
	size_t override_count;
	struct config_override overrides[OVERRIDES_MAX];
};

bool arguments_parse(int argc, char *const *argv, struct arguments *arguments, struct reason *why);
void arguments_print_help(FILE *out);
