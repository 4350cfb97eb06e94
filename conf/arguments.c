#include "conf/arguments.h"

#include <string.h>

#include "conf/loader/items/item.h"

enum { HELP_COLUMN = 27 };

enum effect { EFFECT_ACTION, EFFECT_PATH, EFFECT_TEST_PATTERN, EFFECT_SET };

/* The flags that are not keys. One that has an action and a value names that action's file. */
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
	{ "--import-lcdd", NULL, "FILE", "print the equivalent of an LCDd.conf and exit",
	  EFFECT_PATH, ACTION_IMPORT_LCDD },
	{ "--test-pattern", NULL, NULL, "show the rows, controllers and ROM", EFFECT_TEST_PATTERN,
	  ACTION_SERVE },
	{ "--help", "-h", NULL, "print this and exit", EFFECT_ACTION, ACTION_HELP },
	{ "--version", NULL, NULL, "print the version and exit", EFFECT_ACTION, ACTION_VERSION },
};

/* A flag as typed, in either form: "--size=20x4" or "--size 20x4". */
struct cursor {
	char *const *next, *const *end;
	struct span name;
	const char *value;
};

static void take_flag(struct cursor *cursor)
{
	const char *word = *cursor->next++;
	const char *equals = strchr(word, '=');

	cursor->name = (struct span){ word, strcspn(word, "=") };
	cursor->value = equals ? equals + 1 : NULL;
}

/* `expected` describes the value, and is NULL if the flag has none. */
static bool take_value(struct cursor *cursor, const char *expected, struct reason *why)
{
	if (!expected)
		return !cursor->value || refuse(why, "%s takes no value", EXCERPT(cursor->name));
	if (!cursor->value && cursor->next < cursor->end && strncmp(*cursor->next, "--", 2) != 0)
		cursor->value = *cursor->next++;
	return cursor->value || refuse(why, "%s needs %s", EXCERPT(cursor->name), expected);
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

static bool parse_flag(struct cursor *cursor, struct arguments *arguments, struct reason *why)
{
	take_flag(cursor);
	for (const struct flag *flag = flags; flag < flags + COUNT_OF(flags); flag++)
		if (span_equals(cursor->name, flag->name) ||
		    (flag->letter && span_equals(cursor->name, flag->letter)))
			return take_value(cursor, flag->value, why) &&
			       apply_flag(arguments, flag, cursor->value ? cursor->value : "", why);
	for (const struct key *key = config_keys; key->name; key++)
		if (key->flag && span_equals(cursor->name, key->flag))
			return take_value(cursor, key->flag_value, why) &&
			       add_override(arguments,
					    (struct config_override){
						    key->flag, span_of(key->section),
						    span_of(key->name), span_of(cursor->value) },
					    why);
	if (*cursor->name.bytes != '-')
		return refuse(why, "'%s' is not a flag; a file is named with --config FILE",
			      EXCERPT(cursor->name));
	return refuse(why, "unknown flag %s; --help lists them", EXCERPT(cursor->name));
}

bool arguments_parse(int argc, char *const *argv, struct arguments *arguments, struct reason *why)
{
	struct cursor cursor = { .next = argv + 1, .end = argv + argc };

	arguments->action = ACTION_SERVE;
	arguments->path = NULL;
	arguments->test_pattern = false;
	arguments->override_count = 0;
	while (cursor.next < cursor.end)
		if (!parse_flag(&cursor, arguments, why))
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

/* As it is printed, which may say more than the table does: "localhost:13666". */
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
		if (!key->flag)
			continue;
		print_flag(NULL, key->flag, key->flag_value, key->help, out);
		print_default(key, out);
		fputc('\n', out);
	}
	fputs("\nlcdmux.conf(5) describes every key.\n", out);
}
