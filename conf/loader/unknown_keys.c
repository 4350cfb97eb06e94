/* Refuses unknown sections and keys, and guesses what was meant. */
#include "conf/ini/guess.h"
#include "conf/loader/keys.h"
#include "conf/loader/loader.h"

enum { SECTION_LIST_SIZE = 128 };

static bool refuse_section(const struct setting *setting, struct reason *why)
{
	const struct origin origin = { setting->origin.source, setting->section_line };
	struct guess guess = { 0 };

	guess_consider(&guess, setting->section, LIBRARY_SECTION);
	for (const struct key *key = config_keys; key->name; key++)
		guess_consider(&guess, setting->section, key->section);
	if (guess.word)
		return refuse_at(why, origin, "unknown section [%s]; did you mean [%s]?",
				 EXCERPT(setting->section), guess.word);
	return refuse_at(why, origin, "unknown section [%s]; lcdmux.conf(5) lists them",
			 EXCERPT(setting->section));
}

/* Writes the sections that have a key of this name, as "[a] or [b]". Returns false if none has. */
static bool list_sections(struct span name, char *list, size_t size)
{
	size_t length = 0;

	for (const struct key *key = config_keys; key->name && length < size; key++)
		if (span_equals_ignoring_case(name, key->name))
			length += (size_t)snprintf(list + length, size - length, "%s[%s]",
						   length ? " or " : "", key->section);
	return length;
}

static bool refuse_key(const struct setting *setting, struct reason *why)
{
	const struct excerpt name = excerpt_of(setting->key);
	char sections[SECTION_LIST_SIZE];
	struct guess guess = { 0 };

	if (list_sections(setting->key, sections, sizeof sections))
		return refuse_at(why, setting->origin, "%s belongs under %s", name.text, sections);
	for (const struct key *key = config_keys; key->name; key++)
		if (span_equals_ignoring_case(setting->section, key->section))
			guess_consider(&guess, setting->key, key->name);
	if (!setting->section.length)
		return refuse_at(why, setting->origin, "unknown key %s, under no [SECTION]",
				 name.text);
	if (guess.word)
		return refuse_at(why, setting->origin, "unknown key %s in [%s]; did you mean %s?",
				 name.text, EXCERPT(setting->section), guess.word);
	return refuse_at(why, setting->origin, "unknown key %s in [%s]; lcdmux.conf(5) lists them",
			 name.text, EXCERPT(setting->section));
}

static bool check_setting(const struct setting *setting, struct reason *why)
{
	bool has_section = !setting->section.length;

	if (setting_is_glyph(setting))
		return true;
	for (const struct key *key = config_keys; key->name; key++) {
		if (!span_equals_ignoring_case(setting->section, key->section))
			continue;
		if (span_equals_ignoring_case(setting->key, key->name))
			return true;
		has_section = true;
	}
	return has_section ? refuse_key(setting, why) : refuse_section(setting, why);
}

bool unknown_keys_refuse(const struct loader *loader)
{
	for (size_t i = 0; i < loader->settings.count; i++)
		if (!check_setting(&loader->settings.items[i], loader->why))
			return false;
	return true;
}
