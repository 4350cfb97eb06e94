/* Refuses unknown sections and keys, and guesses what was meant. */
#include <ctype.h>
#include <string.h>

#include "conf/keys.h"
#include "conf/loader.h"

enum { WORD_LENGTH_MAX = 32, EDITS_MAX = 2 };

struct guess {
	const char *word; /* NULL while nothing is near. */
	size_t edits;
};

static size_t least(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* Levenshtein's distance, ignoring case. */
static size_t edits_between(struct span typed, const char *word)
{
	size_t row[WORD_LENGTH_MAX + 1];

	typed = span_head(typed, WORD_LENGTH_MAX);
	for (size_t i = 0; i <= typed.length; i++)
		row[i] = i;
	for (; *word; word++) {
		size_t diagonal = row[0]++;

		for (size_t i = 1; i <= typed.length; i++) {
			const bool differs = tolower((unsigned char)typed.bytes[i - 1]) != *word;
			const size_t best =
				least(diagonal + differs, least(row[i], row[i - 1]) + 1);

			diagonal = row[i];
			row[i] = best;
		}
	}
	return row[typed.length];
}

/* The start of a word is near it too: "debounce" for "debounce_ms". */
static void consider(struct guess *guess, struct span typed, const char *word)
{
	size_t edits = edits_between(typed, word);

	if (typed.length > EDITS_MAX && strncasecmp(typed.bytes, word, typed.length) == 0)
		edits = least(edits, EDITS_MAX);
	if (edits <= EDITS_MAX && edits < typed.length && (!guess->word || edits < guess->edits))
		*guess = (struct guess){ word, edits };
}

static bool refuse_section(const struct setting *setting, struct reason *why)
{
	const struct origin origin = { setting->origin.source, setting->section_line };
	struct guess guess = { 0 };

	consider(&guess, setting->section, LIBRARY_SECTION);
	for (const struct key *key = config_keys; key->name; key++)
		consider(&guess, setting->section, key->section);
	if (guess.word)
		return refuse_at(why, origin, "unknown section [%s]; did you mean [%s]?",
				 EXCERPT(setting->section), guess.word);
	return refuse_at(why, origin, "unknown section [%s]; lcdmux.conf(5) lists them",
			 EXCERPT(setting->section));
}

static bool refuse_key(const struct setting *setting, struct reason *why)
{
	const struct excerpt name = excerpt_of(setting->key);
	struct guess guess = { 0 };

	for (const struct key *key = config_keys; key->name; key++) {
		if (span_equals_ignoring_case(setting->key, key->name))
			return refuse_at(why, setting->origin, "%s belongs under [%s]", name.text,
					 key->section);
		if (span_equals_ignoring_case(setting->section, key->section))
			consider(&guess, setting->key, key->name);
	}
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

	if (span_equals_ignoring_case(setting->section, LIBRARY_SECTION))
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

bool spelling_check(const struct loader *loader)
{
	for (size_t i = 0; i < loader->settings.count; i++)
		if (!check_setting(&loader->settings.items[i], loader->why))
			return false;
	return true;
}
