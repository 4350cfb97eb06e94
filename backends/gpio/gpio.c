#include "backends/gpio/gpio.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "backends/device.h"
#include "backends/gpio/lines.h"
#include "backends/hd44780/driver.h"
#include "backends/parallel.h"
#include "backends/timing.h"

struct gpio {
	struct parallel parallel;
	const struct module_options *options;
	int descriptor; /* -1 after the chip has gone. */
	bool posts_writes;
};

/* The lines are claimed in the order of their signals. */
static struct gpio_v2_line_values line_values(const struct wiring *wiring, signals_t signals)
{
	const signals_t levels = parallel_levels(wiring, signals);
	struct gpio_v2_line_values values = { 0 };

	for (int signal = SIGNAL_COUNT - 1; signal >= 0; signal--) {
		if (wiring->pins[signal].wired) {
			values.bits = values.bits << 1 | (levels >> signal & 1);
			values.mask = values.mask << 1 | 1;
		}
	}
	return values;
}

static bool claim_lines(struct gpio *gpio, enum backlight backlight, struct reason *why)
{
	const struct wiring *wiring = &gpio->options->wiring;
	const struct gpio_v2_line_values rest = line_values(wiring, parallel_rest(backlight));
	struct lines lines = { .request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT };

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (wiring->pins[signal].wired)
			lines_add(&lines, &wiring->pins[signal]);
	lines_add_attribute(
		&lines, rest.mask,
		(struct gpio_v2_line_attribute){ .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
						 .values = rest.bits });
	gpio->descriptor = lines_claim(&lines, gpio->options->gpio.chip, why);
	gpio->posts_writes = strcmp(lines.chip.label, "pinctrl-rp1") == 0;
	return gpio->descriptor >= 0;
}

/*
 * The pins of a Raspberry Pi 5 are behind PCI Express, where writes wait and then arrive in a
 * bunch, too quickly for E. A read does not return until the writes before it have arrived.
 */
static bool set_values(const struct gpio *gpio, struct gpio_v2_line_values values)
{
	struct gpio_v2_line_values one_line = { .mask = 1 };

	return ioctl(gpio->descriptor, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) == 0 &&
	       (!gpio->posts_writes ||
		ioctl(gpio->descriptor, GPIO_V2_LINE_GET_VALUES_IOCTL, &one_line) == 0);
}

static bool drive(struct parallel *parallel, signals_t signals, int64_t earliest_ns,
		  struct reason *why)
{
	struct gpio *gpio = (struct gpio *)parallel;
	const struct gpio_v2_line_values values = line_values(&gpio->options->wiring, signals);

	timing_wait_until(earliest_ns);
	if (!set_values(gpio, values)) {
		const int error = errno;

		if (error == ENODEV)
			device_close(&gpio->descriptor);
		return refuse(why, "cannot set the lines of %s: %s", gpio->options->gpio.chip,
			      strerror(error));
	}
	parallel->changed_ns = timing_now_ns();
	return true;
}

static bool reset(struct transport *transport, struct light_level light, struct reason *why)
{
	struct gpio *gpio = (struct gpio *)transport;

	return (gpio->descriptor >= 0 || claim_lines(gpio, light.colour, why)) &&
	       parallel_reset(transport, light, why);
}

static void gpio_close(struct transport *transport)
{
	device_close(&((struct gpio *)transport)->descriptor);
	free(transport);
}

static struct transport *open_transport(const struct module_options *options, struct reason *why)
{
	static const struct transport_ops ops = {
		.reset = reset,
		.write = parallel_write,
		.close = gpio_close,
		.light = parallel_light,
	};
	struct gpio *gpio = device_allocate(sizeof *gpio, why);

	if (!gpio)
		return NULL;
	gpio->parallel.transport.ops = &ops;
	gpio->parallel.transport.has_four_bit_bus = !options->wiring.pins[SIGNAL_D0].wired;
	gpio->parallel.drive = drive;
	gpio->options = options;
	if (claim_lines(gpio, BACKLIGHT_ON, why))
		return &gpio->parallel.transport;
	free(gpio);
	return NULL;
}

struct backend *gpio_open(const struct module_options *options, struct reason *why)
{
	return driver_open(options, open_transport(options, why), why);
}

void gpio_report(const struct module_options *options, FILE *out)
{
	struct gpiochip_info chip;
	struct reason why;

	if (lines_describe_chip(options->gpio.chip, &chip, &why))
		fprintf(out, "chip: %s, labelled %s, with %u lines\n", chip.name, chip.label,
			chip.lines);
	else
		fprintf(out, "chip: %s\n", why.text);
}
