/* lcdmuxd --check. */
#include <stdlib.h>

#include "conf/ini/textfile.h"
#include "conf/loader/loader.h"

static bool is_readable(const char *path, struct reason *why)
{
	size_t length = 0;
	char *text = textfile_read(path, &length, why);
	const bool was_read = text != NULL;

	free(text);
	return was_read;
}

static bool check_files(const struct loader *loader)
{
	const char *token_file = loader->config->server.token_file;
	const char *startup = loader->config->server.startup;
	char token[TOKEN_LENGTH_MAX + 1];
	struct reason cause;

	if (!config_read_token(loader->config, token, &cause))
		return refuse_at(loader->why, values_origin(loader, token_file, token_file),
				 "token_file %s", cause.text);
	if (*startup && !is_readable(startup, &cause))
		return refuse_at(loader->why, values_origin(loader, startup, startup), "startup %s",
				 cause.text);
	return true;
}

bool config_check(const char *path, const struct config_override *overrides, size_t override_count,
		  FILE *out, struct reason *why)
{
	struct settings settings = { 0 };
	struct config *config = loader_read(path, overrides, override_count, &settings, why);
	const bool is_sound = config && check_files(&(struct loader){ config, settings, why });

	if (is_sound)
		config_print(config, out);
	config_free(config);
	settings_free(&settings);
	return is_sound;
}
