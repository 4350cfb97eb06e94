#include "conf/arguments.h"

#include <string.h>

#include "conf/loader/items/item.h"

enum { HELP_COLUMN = 27 };

enum effect { EFFECT_ACTION, EFFECT_PATH, EFFECT_TEST_PATTERN, EFFECT_SET };

/* The flags that are not short for a key. */
static const struct flag {
	const char *name, *letter, *value, *help;
	enum effect effect;
	enum action action;
} flags[] = {
	{ "--config", "-c", "FILE", "read settings from FILE; without it, no file is read",
	  EFFECT_PATH, ACTION_SERVE },
	{ "--set", NULL, "SECTION.KEY=VALUE", "set any key; may repeat", EFFECT_SET, ACTION_SERVE },
	{ "--check", NULL, NULL, "print every effective setting and exit", EFFECT_ACTION,
	  ACTION_CHECK },
	{ "--report", NULL, NULL, "print what a bug report needs and exit", EFFECT_ACTION,
	  ACTION_REPORT },
	{ "--import-lcdd", NULL, "FILE", "print the equivalent of an LCDd.conf and exit",
	  EFFECT_PATH, ACTION_IMPORT_LCDD },
	{ "--test-pattern", NULL, NULL, "show the rows, controllers and ROM", EFFECT_TEST_PATTERN,
	  ACTION_SERVE },
	{ "--help", "-h", NULL, "print this and exit", EFFECT_ACTION, ACTION_HELP },
	{ "--version", NULL, NULL, "print the version and exit", EFFECT_ACTION, ACTION_VERSION },
};

/* A flag as typed, in either form: "--size=20x4" or "--size 20x4". */
struct flag_reader {
	char *const *next, *const *end;
	struct span name;
	const char *value;
};

static void take_flag(struct flag_reader *reader)
{
	const char *word = *reader->next++;
	const char *equals = strchr(word, '=');

	reader->name = (struct span){ word, strcspn(word, "=") };
	reader->value = equals ? equals + 1 : NULL;
}

/* `expected` describes the value, and is NULL if the flag has none. */
static bool take_value(struct flag_reader *reader, const char *expected, struct reason *why)
{
	if (!expected)
		return !reader->value || refuse(why, "%s takes no value", EXCERPT(reader->name));
	if (!reader->value && reader->next < reader->end && strncmp(*reader->next, "--", 2) != 0)
		reader->value = *reader->next++;
	return reader->value || refuse(why, "%s needs %s", EXCERPT(reader->name), expected);
}

static bool add_override(struct arguments *arguments, struct config_override override,
			 struct reason *why)
{
	if (arguments->override_count == OVERRIDES_MAX)
		return refuse(why, "more than %d flags set keys; use --config", OVERRIDES_MAX);
	arguments->overrides[arguments->override_count++] = override;
	return true;
}

static bool add_assignment(struct arguments *arguments, const char *text, struct reason *why)
{
	const char *dot = text + strcspn(text, ".=");
	const char *equals = strchr(dot, '=');

	if (*dot != '.' || !equals)
		return refuse(why, "--set needs SECTION.KEY=VALUE, not '%s'",
			      EXCERPT(span_of(text)));
	const struct config_override override = {
		.flag = "--set",
		.section = span_trim((struct span){ text, (size_t)(dot - text) }),
		.key = span_trim((struct span){ dot + 1, (size_t)(equals - dot - 1) }),
		.value = span_trim(span_of(equals + 1)),
	};

	return add_override(arguments, override, why);
}

static bool apply_flag(struct arguments *arguments, const struct flag *flag, const char *value,
		       struct reason *why)
{
	if (flag->action > arguments->action)
		arguments->action = flag->action;
	if (flag->effect == EFFECT_TEST_PATTERN)
		arguments->test_pattern = true;
	if (flag->effect == EFFECT_PATH) {
		if (arguments->path)
			return refuse(why, "%s names a second file; only one is read", flag->name);
		arguments->path = value;
	}
	return flag->effect != EFFECT_SET || add_assignment(arguments, value, why);
}

static bool parse_flag(struct flag_reader *reader, struct arguments *arguments, struct reason *why)
{
	take_flag(reader);
	for (const struct flag *flag = flags; flag < flags + COUNT_OF(flags); flag++)
		if (span_equals(reader->name, flag->name) ||
		    (flag->letter && span_equals(reader->name, flag->letter)))
			return take_value(reader, flag->value, why) &&
			       apply_flag(arguments, flag, reader->value ? reader->value : "", why);
	for (const struct key *key = config_keys; key->name; key++)
		if (key->flag && span_equals(reader->name, key->flag))
			return take_value(reader, key->flag_value, why) &&
			       add_override(arguments,
					    (struct config_override){
						    key->flag, span_of(key->section),
						    span_of(key->name), span_of(reader->value) },
					    why);
	if (*reader->name.bytes != '-')
		return refuse(why, "'%s' is not a flag; a file is named with --config FILE",
			      EXCERPT(reader->name));
	return refuse(why, "unknown flag %s; --help lists them", EXCERPT(reader->name));
}

bool arguments_parse(int argc, char *const *argv, struct arguments *arguments, struct reason *why)
{
	struct flag_reader reader = { .next = argv + 1, .end = argv + argc };

	arguments->action = ACTION_SERVE;
	arguments->path = NULL;
	arguments->test_pattern = false;
	arguments->override_count = 0;
	while (reader.next < reader.end)
		if (!parse_flag(&reader, arguments, why))
			return false;
	if (arguments->action == ACTION_IMPORT_LCDD && arguments->override_count)
		return refuse(why, "--import-lcdd does not go with %s", arguments->overrides->flag);
	return true;
}

static void print_flag(const char *letter, const char *name, const char *value, const char *help,
		       FILE *out)
{
	const int width = fprintf(out, "  %s%s%s %s", letter ? letter : "", letter ? ", " : "",
				  name, value ? value : "");

	fprintf(out, "%*s%s", HELP_COLUMN - width, "", help);
}

/* Prints the default in full: "localhost:13666" where the table has "localhost". */
static void print_default(const struct key *key, FILE *out)
{
	const struct item_source source = { .key = key, .text = span_of(key->fallback) };
	union item item = { 0 };
	char text[ITEM_TEXT_SIZE];
	struct reason why;

	if (source.text.length && key->type->parse(&source, &item, &why)) {
		key->type->format(key, &item, text);
		fprintf(out, " [%s]", text);
	}
}

void arguments_print_help(FILE *out)
{
	fputs("Usage: lcdmuxd [FLAG]...\n"
	      "Shares one HD44780 character display among many programs.\n\n",
	      out);
	for (const struct flag *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
		print_flag(flag->letter, flag->name, flag->value, flag->help, out);
		fputc('\n', out);
	}
	fputs("\nThese replace what the file says. Defaults are in brackets.\n", out);
	for (const struct key *key = config_keys; key->name; key++) {
		if (!key->help)
			continue;
		print_flag(NULL, key->flag, key->flag_value, key->help, out);
		print_default(key, out);
		fputc('\n', out);
	}
	fputs("\nlcdmux.conf(5) describes every key.\n", out);
}
