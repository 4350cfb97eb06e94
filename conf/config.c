#include "conf/config.h"

#include <stdlib.h>
#include <string.h>

#include "conf/item.h"
#include "conf/loader.h"
#include "conf/textfile.h"

static bool add_overrides(struct settings *settings, const struct config_override *overrides,
			  size_t count, struct reason *why)
{
	for (size_t i = 0; i < count; i++) {
		const struct setting setting = {
			.origin = { overrides[i].flag, 0 },
			.section = overrides[i].section,
			.key = overrides[i].key,
			.value = overrides[i].value,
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
	if (spelling_check(&loader) && values_load(&loader) && library_load(&loader) &&
	    module_complete(&loader) && wiring_complete(&loader))
		return loader.config;
	config_free(loader.config);
	return NULL;
}

/* The caller frees the settings, whatever the result. */
static struct config *load(const char *path, const struct config_override *overrides,
			   size_t override_count, struct settings *settings, struct reason *why)
{
	if (path && !inifile_read(path, LIBRARY_SECTION, settings, why))
		return NULL;
	if (!add_overrides(settings, overrides, override_count, why))
		return NULL;
	return loader_run(settings, why);
}

struct config *config_load(const char *path, const struct config_override *overrides,
			   size_t override_count, struct reason *why)
{
	struct settings settings = { 0 };
	struct config *config = load(path, overrides, override_count, &settings, why);

	settings_free(&settings);
	return config;
}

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
	struct config *config = load(path, overrides, override_count, &settings, why);
	const bool is_sound = config && check_files(&(struct loader){ config, settings, why });

	if (is_sound)
		config_print(config, out);
	config_free(config);
	settings_free(&settings);
	return is_sound;
}

void config_free(struct config *config)
{
	if (config)
		free(config->library.glyphs);
	free(config);
}

static void print_key(const struct key *key, const struct config *config, FILE *out)
{
	const int count = key_item_count(key, config);
	char text[ITEM_TEXT_SIZE];

	if (!count)
		inifile_print(key->name, "", out);
	for (int i = 0; i < count; i++) {
		key->type->format(key, key_item(key, config, i), text);
		inifile_print(key->name, text, out);
	}
}

void config_print(const struct config *config, FILE *out)
{
	const bool has_wiring = config->module.i2c.expander != EXPANDER_NONE;
	const char *section = "";

	for (const struct key *key = config_keys; key->name; key++) {
		if (!key_is_in_use(key, config) || (key->is_wiring && !has_wiring))
			continue;
		if (strcmp(section, key->section) != 0)
			fprintf(out, "%s[%s]\n", *section ? "\n" : "", key->section);
		section = key->section;
		print_key(key, config, out);
	}
	library_print(config, out);
}

static bool differs(const struct key *key, const struct config *a, const struct config *b)
{
	const int count = key_item_count(key, a);

	return count != key_item_count(key, b) || memcmp(key_item(key, a, 0), key_item(key, b, 0),
							 (size_t)count * key->item_size) != 0;
}

static void copy_value(const struct key *key, struct config *to, const struct config *from)
{
	const int count = key_item_count(key, from);

	memcpy((char *)to + key->offset, key_item(key, from, 0), (size_t)count * key->item_size);
	if (key->capacity)
		memcpy((char *)to + key->count_offset, &count, sizeof count);
}

const char *config_adopt(struct config *config, struct config *fresh)
{
	struct library_glyph *stale_glyphs = config->library.glyphs;
	const char *needs_restart = NULL;

	for (const struct key *key = config_keys; key->name; key++) {
		if (!key_is_in_use(key, config) || !differs(key, config, fresh))
			continue;
		if (key->reloads)
			copy_value(key, config, fresh);
		else if (!needs_restart)
			needs_restart = key->title;
	}
	config->library = fresh->library;
	fresh->library.glyphs = stale_glyphs;
	config_free(fresh);
	return needs_restart;
}
