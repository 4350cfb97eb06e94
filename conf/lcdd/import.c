/* Finds LCDd's driver, translates the server's keys, checks the result and prints it. */
#include "conf/lcdd/import.h"

#include <string.h>

#include "conf/lcdd/translation.h"
#include "conf/loader/keys.h"
#include "conf/loader/loader.h"

static struct setting *find(const struct translation *translation, const char *section,
			    const char *key)
{
	return translation_find(translation, span_of(section), key);
}

static bool is_driver_line(const struct setting *setting)
{
	return span_equals_ignoring_case(setting->section, "server") &&
	       span_equals_ignoring_case(setting->key, "Driver");
}

/* A driver's section may have any name, if File says which module it is. */
static struct setting *find_driver(const struct translation *translation, const char *module)
{
	for (size_t i = 0; i < translation->source.count; i++) {
		struct setting *setting = &translation->source.items[i];

		if (!is_driver_line(setting))
			continue;
		struct setting *file = translation_find(translation, setting->value, "File");
		struct span name = file ? file->value : setting->value;

		if (span_strip_ignoring_case(&name, module) &&
		    (!name.length || span_equals_ignoring_case(name, ".so"))) {
			carry(file);
			return carry(setting);
		}
	}
	return NULL;
}

static bool choose_driver(struct translation *translation, const char *path)
{
	const struct setting *other = find(translation, "server", "Driver");

	translation->driver = find_driver(translation, "hd44780");
	if (!translation->driver && other)
		translation_fail(translation, other, "only the hd44780 driver can be imported");
	else if (!translation->driver)
		reason_set_at(translation->why, (struct origin){ path, 0 },
			      "[server] has no Driver=hd44780; is this an LCDd.conf?");
	return translation->driver;
}

static void translate_server(struct translation *translation)
{
	static const struct {
		const char *lcdd_section, *lcdd_key, *section, *key;
	} renamed[] = {
		{ "server", "WaitTime", "display", "duration" },
		{ "menu", "MenuKey", "lcdproc", "menu_key" },
		{ "menu", "EnterKey", "lcdproc", "enter_key" },
		{ "menu", "UpKey", "lcdproc", "up_key" },
		{ "menu", "DownKey", "lcdproc", "down_key" },
		{ "menu", "LeftKey", "lcdproc", "left_key" },
		{ "menu", "RightKey", "lcdproc", "right_key" },
		{ "server", "PrevScreenKey", "lcdproc", "previous_key" },
		{ "server", "NextScreenKey", "lcdproc", "next_key" },
		{ "server", "ToggleRotateKey", "lcdproc", "hold_key" },
	};
	struct setting *bind = carry(find(translation, "server", "Bind"));
	struct setting *port = find(translation, "server", "Port");
	struct setting *user = find(translation, "server", "User");
	const struct span host = bind ? bind->value : span_of("127.0.0.1");

	translation_add(translation, "server", "listen", port ? port : bind, "%.*s:%d",
			(int)host.length, host.bytes,
			translation_number(translation, port, DEFAULT_PORT));
	if (user)
		translation_add(translation, "server", "user", user, "%.*s",
				(int)user->value.length, user->value.bytes)
			->note = "Remove this for lcdmux.service, which starts as the user lcdmux.";
	for (size_t i = 0; i < COUNT_OF(renamed); i++)
		translation_copy(translation, renamed[i].section, renamed[i].key,
				 find(translation, renamed[i].lcdd_section, renamed[i].lcdd_key),
				 NULL);
}

/* LCDd's menu does without these two unless they are named, and Enter then moves the cursor. */
static void translate_absent_keys(struct translation *translation)
{
	static const char *const keys[][2] = { { "LeftKey", "left_key" },
					       { "RightKey", "right_key" } };
	struct setting *menu = find(translation, "menu", "MenuKey");

	for (size_t i = 0; menu && i < COUNT_OF(keys); i++)
		if (!find(translation, "menu", keys[i][0]))
			translation_add(translation, "lcdproc", keys[i][1], menu, "none");
}

/* LCDd takes any word for yes or no here, where we take "on" and "off". */
static void translate_heartbeat(struct translation *translation)
{
	struct setting *setting = find(translation, "server", "Heartbeat");

	if (setting && span_equals_ignoring_case(setting->value, "open"))
		carry(setting);
	else if (setting)
		translation_add(translation, "lcdproc", "heartbeat", setting, "%s",
				translation_flag(setting) ? "on" : "off");
}

static void translate_input(struct translation *translation)
{
	const struct setting *driver = find_driver(translation, "linux_input");

	if (driver)
		translation_copy(translation, "keys", "device",
				 translation_find(translation, driver->value, "Device"),
				 "/dev/input/event0");
}

/* Loads the result, so that what is printed passes --check. A fault names LCDd's line. */
static bool check(const struct translation *translation)
{
	struct setting items[TRANSLATED_LINES_MAX];
	const struct settings settings = { .count = (size_t)translation->line_count,
					   .items = items };

	for (size_t i = 0; i < settings.count; i++) {
		const struct translated_line *line = &translation->lines[i];

		items[i] = (struct setting){ .origin = line->origin,
					     .section = span_of(line->section),
					     .key = span_of(line->key),
					     .value = span_of(line->value),
					     .raw = span_of(line->value) };
	}
	struct config *config = loader_run(&settings, translation->why);
	const bool ok = config;

	config_free(config);
	return ok;
}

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

static const char *reason_for(const struct setting *setting)
{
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
		{ "CharMap", "the known ROMs are a00 and a02" },
		{ "Key", "see [keys] for buttons" },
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

		if (driver->target && is_driver_line(driver) &&
		    span_equals_ignoring_case(driver->value, section))
			return true;
	}
	return false;
}

static void print_leftovers(const struct translation *translation, FILE *out)
{
	const char *heading = "\n# Not carried over:\n";

	for (size_t i = 0; i < translation->source.count; i++) {
		const struct setting *setting = &translation->source.items[i];

		if (setting->target || !is_read_by_lcdd(translation, setting))
			continue;
		fprintf(out, "%s#   line %u: %s=%s (%s)\n", heading, setting->origin.line,
			EXCERPT(setting->key), EXCERPT(setting->value), reason_for(setting));
		heading = "";
	}
}

static bool translate(struct translation *translation, const char *path)
{
	if (!inifile_read(path, NULL, &translation->source, translation->why) ||
	    !choose_driver(translation, path))
		return false;
	translate_server(translation);
	translate_absent_keys(translation);
	translate_heartbeat(translation);
	translate_connection(translation);
	translate_display(translation);
	translate_input(translation);
	return !translation->has_failed && check(translation);
}

bool lcdd_import(const char *path, FILE *out, struct reason *why)
{
	struct translation translation = { .why = why };
	const bool ok = translate(&translation, path);

	if (ok) {
		fputs("# Translated from LCDd's configuration by lcdmuxd --import-lcdd.\n", out);
		print_lines(&translation, out);
		print_leftovers(&translation, out);
	}
	settings_free(&translation.source);
	return ok;
}
