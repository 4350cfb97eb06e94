#include <stdio.h>
#include <stdlib.h>

#include "conf/arguments.h"
#include "conf/lcdd/import.h"
#include "daemon/service.h"

enum { EXIT_USAGE = 2 };

/* Without our name before it, so that an editor can jump to FILE:LINE. */
static bool report(const struct reason *why)
{
	fprintf(stderr, "%s\n", why->text);
	return false;
}

static bool serve(const struct arguments *arguments)
{
	struct reason why;
	struct config *config =
		config_load(arguments->path, arguments->overrides, arguments->override_count, &why);

	if (!config)
		return report(&why);

	const bool is_clean = service_run(arguments, config);

	config_free(config);
	return is_clean;
}

static bool act(const struct arguments *arguments)
{
	struct reason why;

	switch (arguments->action) {
	case ACTION_HELP:
		arguments_print_help(stdout);
		return true;
	case ACTION_VERSION:
		puts("lcdmuxd " LCDMUX_VERSION);
		return true;
	case ACTION_IMPORT_LCDD:
		return lcdd_import(arguments->path, stdout, &why) || report(&why);
	case ACTION_CHECK:
		return config_check(arguments->path, arguments->overrides,
				    arguments->override_count, stdout, &why) ||
		       report(&why);
	case ACTION_SERVE:
		break;
	}
	return serve(arguments);
}

int main(int argc, char **argv)
{
	struct arguments arguments;
	struct reason why;

	if (!arguments_parse(argc, argv, &arguments, &why)) {
		fprintf(stderr, "lcdmuxd: %s\n", why.text);
		return EXIT_USAGE;
	}
	if (!act(&arguments))
		return EXIT_FAILURE;
	if (fflush(stdout) != 0 || ferror(stdout)) {
		perror("lcdmuxd: standard output");
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}
