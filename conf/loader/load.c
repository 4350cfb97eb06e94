/* Reads the file, adds the flags, and runs the steps that make a configuration of them. */
#include <stdlib.h>

#include "conf/loader/file_ending.h"
#include "conf/loader/keys.h"
#include "conf/loader/loader.h"

static bool add_overrides(struct settings *settings, const struct config_override *overrides,
			  size_t count, struct reason *why)
{
	for (size_t i = 0; i < count; i++) {
		const struct setting setting = {
			.origin = { overrides[i].flag, 0 },
			.section = overrides[i].section,
			.key = overrides[i].key,
			.value = overrides[i].value,
			.raw = overrides[i].value,
		};

		if (!settings_add(settings, setting, why))
			return false;
	}
	return true;
}

struct config *loader_run(const struct settings *settings, struct reason *why)
{
	const struct loader loader = { calloc(1, sizeof *loader.config), *settings, why };

	if (!loader.config) {
		snprintf(why->text, sizeof why->text, "out of memory");
		return NULL;
	}
	if (unknown_keys_refuse(&loader) && values_load(&loader) && library_load(&loader) &&
	    backend_settings_complete(&loader) && wiring_check_buttons(&loader))
		return loader.config;
	config_free(loader.config);
	return NULL;
}

struct config *loader_read(const char *path, const struct config_override *overrides,
			   size_t override_count, struct settings *settings, struct reason *why)
{
	if (path && !inifile_read(path, LIBRARY_SECTION, settings, why))
		return NULL;
	if (!add_overrides(settings, overrides, override_count, why))
		return NULL;

	struct config *config = loader_run(settings, why);

	if (config)
		config->file_ending = file_ending_of(settings);
	return config;
}

struct config *config_load(const char *path, const struct config_override *overrides,
			   size_t override_count, struct reason *why)
{
	struct settings settings = { 0 };
	struct config *config = loader_read(path, overrides, override_count, &settings, why);

	settings_free(&settings);
	return config;
}

bool config_read_token(const struct config *config, char token[TOKEN_LENGTH_MAX + 1],
		       struct reason *why)
{
	return token_read(config->server.token_file, token, why);
}

void config_free(struct config *config)
{
	if (config)
		free(config->library.glyphs);
	free(config);
}
