#include "conf/lcdd/output.h"

#include "conf/loader/keys.h"
#include "conf/loader/loader.h"

static void print_lines(const struct translation *translation, FILE *out)
{
	const char *section = "";

	for (const struct key *key = config_keys; key->name; key++) {
		for (int i = 0; i < translation->line_count; i++) {
			const struct translated_line *line = &translation->lines[i];

			if (strcmp(line->section, key->section) != 0 ||
			    strcmp(line->key, key->name) != 0)
				continue;
			if (strcmp(section, line->section) != 0)
				fprintf(out, "\n[%s]\n", line->section);
			section = line->section;
			if (line->note)
				fprintf(out, "# %s\n", line->note);
			key_print(key, line->value, out);
		}
	}
}

/* A key is looked up by how it starts. */
static const char *reason_for(const struct setting *setting)
{
	static const char unused[] = "this connection has no use for it";
	static const char *const reasons[][2] = {
		{ "DriverPath", "the drivers are built in" },
		{ "Driver", "one lcdmuxd drives one HD44780 module" },
		{ "Report", "lcdmuxd logs to standard error" },
		{ "Foreground", "lcdmuxd always runs in the foreground" },
		{ "Hello", "draw a greeting from a [server] startup file" },
		{ "FrameInterval", "a change is drawn at once; see [display] max_fps" },
		{ "ServerScreen", "a welcome screen shows until a client draws" },
		{ "DelayBus", "timing follows [display] oscillator_khz" },
		{ "KeepAliveDisplay", "see [display] refresh" },
		{ "GoodBye", "no display has that many rows" },
		{ "CharMap", "see [display] rom" },
		{ "Model", "see [display] controller" },
		{ "OffBrightness", "a light that is off is dark" },
		{ "keypad_test_mode", "lcdmux keys prints each key that is pressed" },
		{ "Key", "the keypad is off, or has no such key; see [keys]" },
		{ "Device", unused },
		{ "Port", unused },
		{ "Speed", unused },
		{ "Contrast", unused },
		{ "Brightness", unused },
		{ "Backlight", unused },
		{ "pin_", unused },
		{ "i2c_line_", unused },
	};

	for (size_t i = 0; i < COUNT_OF(reasons); i++) {
		struct span key = setting->key;

		if (span_strip_ignoring_case(&key, reasons[i][0]))
			return reasons[i][1];
	}
	return "there is no such setting";
}

/* The stock file has a section for every driver, and LCDd reads only those that it loads. */
static bool is_read_by_lcdd(const struct translation *translation, const struct setting *setting)
{
	char section[TRANSLATED_VALUE_SIZE];

	if (span_equals_ignoring_case(setting->section, "server") ||
	    span_equals_ignoring_case(setting->section, "menu"))
		return true;
	if (!span_copy(setting->section, section, sizeof section))
		return false;
	for (size_t i = 0; i < translation->source.count; i++) {
		const struct setting *driver = &translation->source.items[i];

		if (driver->target && setting_is(driver, "server", "Driver") &&
		    span_equals_ignoring_case(driver->value, section))
			return true;
	}
	return false;
}

/* Returns the line that LCDd reads in place of this one, or NULL. */
static const struct setting *earlier_line(const struct translation *translation,
					  const struct setting *setting)
{
	static const char *const lists[] = { "Driver", "Hello", "GoodBye", "key" };
	char key[TRANSLATED_VALUE_SIZE];

	for (size_t i = 0; i < COUNT_OF(lists); i++)
		if (span_equals_ignoring_case(setting->key, lists[i]))
			return NULL;
	if (!span_copy(setting->key, key, sizeof key))
		return NULL;

	const struct setting *first = translation_find(translation, setting->section, key);

	return first == setting ? NULL : first;
}

static void print_leftover(const struct translation *translation, const struct setting *setting,
			   FILE *out)
{
	const struct setting *first = earlier_line(translation, setting);

	fprintf(out, "#   line %u: %s=%s ", setting->origin.line, EXCERPT(setting->key),
		EXCERPT(setting->value));
	if (first)
		fprintf(out, "(repeated; LCDd reads only the first, on line %u)\n",
			first->origin.line);
	else
		fprintf(out, "(%s)\n", reason_for(setting));
}

static void print_leftovers(const struct translation *translation, FILE *out)
{
	const char *heading = "\n# Not carried over:\n";

	for (size_t i = 0; i < translation->source.count; i++) {
		const struct setting *setting = &translation->source.items[i];

		if (setting->target || !is_read_by_lcdd(translation, setting))
			continue;
		fputs(heading, out);
		print_leftover(translation, setting, out);
		heading = "";
	}
}

void translation_print(const struct translation *translation, FILE *out)
{
	fputs("# Translated from LCDd's configuration by lcdmuxd --import-lcdd.\n", out);
	print_lines(translation, out);
	print_leftovers(translation, out);
}
