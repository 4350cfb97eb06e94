/* The keys of LCDd that are no part of its display driver. */
#include "conf/lcdd/steps.h"

static void translate_listener_and_keys(struct translation *translation)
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
	struct setting *bind = carry(section_find(translation, "server", "Bind"));
	struct setting *port = section_find(translation, "server", "Port");
	struct setting *user = section_find(translation, "server", "User");
	const struct span host = bind ? bind->value : span_of("127.0.0.1");

	translation_add(translation, "server", "listen", port ? port : bind, "%.*s:%d",
			(int)host.length, host.bytes,
			translation_number(translation, port, DEFAULT_PORT));
	if (user)
		translation_add(translation, "server", "user", user, "%.*s",
				(int)user->value.length, user->value.bytes)
			->note = "Remove this for lcdmux.service, which starts as the user lcdmux.";
	for (size_t i = 0; i < COUNT_OF(renamed); i++)
		translation_copy(
			translation, renamed[i].section, renamed[i].key,
			section_find(translation, renamed[i].lcdd_section, renamed[i].lcdd_key),
			NULL);
}

/* LCDd's menu does without these two unless they are named, and Enter then moves the cursor. */
static void translate_absent_keys(struct translation *translation)
{
	static const char *const keys[][2] = { { "LeftKey", "left_key" },
					       { "RightKey", "right_key" } };
	struct setting *menu = section_find(translation, "menu", "MenuKey");

	for (size_t i = 0; menu && i < COUNT_OF(keys); i++)
		if (!section_find(translation, "menu", keys[i][0]))
			translation_add(translation, "lcdproc", keys[i][1], menu, "none");
}

/* LCDd takes any word for yes or no here, where we take "on" and "off". */
static void translate_heartbeat(struct translation *translation)
{
	struct setting *setting = section_find(translation, "server", "Heartbeat");

	if (setting && span_equals_ignoring_case(setting->value, "open"))
		carry(setting);
	else if (setting)
		translation_add(translation, "lcdproc", "heartbeat", setting, "%s",
				translation_flag(setting) ? "on" : "off");
}

static void translate_input(struct translation *translation)
{
	const struct setting *driver = translation_find_driver(translation, "linux_input");

	if (driver)
		translation_copy(translation, "keys", "device",
				 translation_find(translation, driver->value, "Device"),
				 "/dev/input/event0");
}

void translate_server(struct translation *translation)
{
	translate_listener_and_keys(translation);
	translate_absent_keys(translation);
	translate_heartbeat(translation);
	translate_input(translation);
}
