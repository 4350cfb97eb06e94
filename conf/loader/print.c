/* A configuration as a file. */
#include <string.h>

#include "conf/loader/items/item.h"
#include "conf/loader/loader.h"

void key_print(const struct key *key, const char *value, FILE *out)
{
	if (key->type->quotes_itself && *value)
		fprintf(out, "%s = %s\n", key->name, value);
	else
		inifile_print(key->name, value, out);
}

static void print_key(const struct key *key, const struct config *config, FILE *out)
{
	const int count = key_item_count(key, config);
	char text[ITEM_TEXT_SIZE];

	if (!count)
		inifile_print(key->name, "", out);
	for (int i = 0; i < count; i++) {
		key->type->format(key, key_item(key, config, i), text);
		key_print(key, text, out);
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
