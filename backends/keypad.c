#include "backends/keypad.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backends/device.h"
#include "backends/gpio/lines.h"
#include "backends/keycodes.h"

union key_event {
	struct gpio_v2_line_event edge;
	struct input_event input;
};

struct keypad {
	int descriptor;
	char source[DEVICE_PATH_SIZE];
	size_t event_size;
	/* Returns NULL for an event that is no press. */
	const char *(*name_key)(const struct keypad *keypad, const union key_event *event);
	int button_count;
	struct button buttons[BUTTONS_MAX]; /* With names resolved to numbers. */
};

static struct keypad *keypad_new(int descriptor, const char *source, struct reason *why)
{
	struct keypad *keypad = descriptor < 0 ? NULL : device_allocate(sizeof *keypad, why);

	if (!keypad) {
		device_close(&descriptor);
		return NULL;
	}
	keypad->descriptor = descriptor;
	snprintf(keypad->source, sizeof keypad->source, "%s", source);
	return keypad;
}

static const char *name_button(const struct keypad *keypad, const union key_event *event)
{
	for (int i = 0; i < keypad->button_count; i++)
		if (keypad->buttons[i].pin.number == event->edge.offset)
			return keypad->buttons[i].key;
	return NULL;
}

/* The kernel debounces, and reports only the edge from rest to pressed. */
static void describe_buttons(struct lines *lines, const struct keypad_options *options)
{
	const uint64_t flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING;
	const struct gpio_v2_line_attribute to_ground = {
		.id = GPIO_V2_LINE_ATTR_ID_FLAGS,
		.flags = flags | GPIO_V2_LINE_FLAG_ACTIVE_LOW | GPIO_V2_LINE_FLAG_BIAS_PULL_UP,
	};
	const struct gpio_v2_line_attribute debounce = {
		.id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE,
		.debounce_period_us = (uint32_t)options->debounce_ms * 1000,
	};
	uint64_t all = 0, active_low = 0;

	for (int i = 0; i < options->button_count; i++) {
		const uint64_t line = lines_add(lines, &options->buttons[i].pin);

		all |= line;
		active_low |= options->buttons[i].pin.active_low ? line : 0;
	}
	lines->request.config.flags = flags | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN;
	lines_add_attribute(lines, active_low, to_ground);
	lines_add_attribute(lines, all, debounce);
}

struct keypad *keypad_open_buttons(const struct keypad_options *options, struct reason *why)
{
	struct lines lines = { 0 };

	describe_buttons(&lines, options);
	struct keypad *keypad =
		keypad_new(lines_claim(&lines, options->chip, why), options->chip, why);

	if (!keypad)
		return NULL;
	fcntl(keypad->descriptor, F_SETFL, O_NONBLOCK);
	keypad->event_size = sizeof(struct gpio_v2_line_event);
	keypad->name_key = name_button;
	keypad->button_count = options->button_count;
	for (int i = 0; i < options->button_count; i++) {
		keypad->buttons[i] = options->buttons[i];
		keypad->buttons[i].pin.number = lines.request.offsets[i];
	}
	return keypad;
}

/* A key that is held repeats, as it does when typing. */
static const char *name_input(const struct keypad *keypad, const union key_event *event)
{
	(void)keypad;
	if (event->input.type != EV_KEY || event->input.value == 0)
		return NULL;
	return keycode_name(event->input.code);
}

/* A program can stand in for a device through a named pipe. */
static bool gives_input_events(int descriptor)
{
	struct stat status;
	int version;

	return (fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode)) ||
	       ioctl(descriptor, EVIOCGVERSION, &version) == 0;
}

struct keypad *keypad_open_input(const struct keypad_options *options, struct reason *why)
{
	const char *path = options->input_device;
	int descriptor =
		device_open(path, O_RDONLY | O_NONBLOCK,
			    "the input devices are under /dev/input/by-id and by-path", why);

	if (descriptor >= 0 && !gives_input_events(descriptor)) {
		reason_set(why, "%s is not an input device, such as /dev/input/event0", path);
		device_close(&descriptor);
	}
	struct keypad *keypad = keypad_new(descriptor, path, why);

	if (keypad) {
		keypad->event_size = sizeof(struct input_event);
		keypad->name_key = name_input;
	}
	return keypad;
}

void keypad_close(struct keypad *keypad)
{
	if (keypad)
		device_close(&keypad->descriptor);
	free(keypad);
}

int keypad_descriptor(const struct keypad *keypad)
{
	return keypad->descriptor;
}

enum keypad_status keypad_read(struct keypad *keypad, char key[KEY_NAME_SIZE], struct reason *why)
{
	/* A device that floods us with other events must not hold up the event loop. */
	enum { EVENTS_MAX = 256 };

	for (int i = 0; i < EVENTS_MAX; i++) {
		union key_event event;
		const ssize_t size = read(keypad->descriptor, &event, keypad->event_size);

		if (size < 0 && (errno == EAGAIN || errno == EINTR))
			break;
		if (size != (ssize_t)keypad->event_size) {
			reason_set(why, "cannot read %s: %s", keypad->source,
				   size < 0 ? strerror(errno) : "its input ended");
			return KEYPAD_LOST;
		}
		const char *name = keypad->name_key(keypad, &event);

		if (name) {
			snprintf(key, KEY_NAME_SIZE, "%s", name);
			return KEYPAD_PRESSED;
		}
	}
	return KEYPAD_IDLE;
}
