#include "backends/gpio/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "backends/device.h"

enum { CHIPS_MAX = 64 };

struct gpio_chip {
	int descriptor;
	char path[DEVICE_PATH_SIZE];
	struct gpiochip_info info;
};

uint64_t lines_add(struct lines *lines, const struct pin *pin)
{
	lines->pins[lines->request.num_lines] = pin;
	return (uint64_t)1 << lines->request.num_lines++;
}

void lines_add_attribute(struct lines *lines, uint64_t mask, struct gpio_v2_line_attribute value)
{
	struct gpio_v2_line_config *config = &lines->request.config;

	config->attrs[config->num_attrs++] =
		(struct gpio_v2_line_config_attribute){ .attr = value, .mask = mask };
}

static bool open_path(struct gpio_chip *chip, struct reason *why)
{
	chip->descriptor = device_open(chip->path, O_RDWR, "gpiodetect lists the chips", why);
	if (chip->descriptor < 0)
		return false;
	if (ioctl(chip->descriptor, GPIO_GET_CHIPINFO_IOCTL, &chip->info) == 0)
		return true;
	reason_set(why, "%s is not a GPIO chip: %s", chip->path, strerror(errno));
	device_close(&chip->descriptor);
	return false;
}

static bool open_label(struct gpio_chip *chip, const char *label, struct reason *why)
{
	struct reason refusal = { "gpiodetect lists the chips" }, attempt;

	for (int number = 0; number < CHIPS_MAX; number++) {
		snprintf(chip->path, sizeof chip->path, "/dev/gpiochip%d", number);
		if (open_path(chip, &attempt)) {
			if (strcmp(chip->info.label, label) == 0 ||
			    strcmp(chip->info.name, label) == 0)
				return true;
			device_close(&chip->descriptor);
		} else if (errno == EACCES) {
			refusal = attempt;
		}
	}
	return refuse(why, "found no GPIO chip labelled \"%s\"; %s", label, refusal.text);
}

static bool open_chip(struct gpio_chip *chip, const char *name, struct reason *why)
{
	if (!strchr(name, '/'))
		return open_label(chip, name, why);
	snprintf(chip->path, sizeof chip->path, "%s", name);
	return open_path(chip, why);
}

static struct gpio_v2_line_info describe_line(const struct gpio_chip *chip, uint32_t offset)
{
	struct gpio_v2_line_info info = { .offset = offset };

	if (ioctl(chip->descriptor, GPIO_V2_GET_LINEINFO_IOCTL, &info) < 0)
		return (struct gpio_v2_line_info){ 0 };
	return info;
}

static bool find_line(const struct gpio_chip *chip, const struct pin *pin, uint32_t *offset,
		      struct reason *why)
{
	if (!pin->name[0]) {
		*offset = pin->number;
		return *offset < chip->info.lines ||
		       refuse(why, "%s has no line %" PRIu32 ", only 0-%" PRIu32, chip->path,
			      *offset, chip->info.lines - 1);
	}
	for (*offset = 0; *offset < chip->info.lines; ++*offset) {
		const struct gpio_v2_line_info info = describe_line(chip, *offset);

		if (strcmp(info.name, pin->name) == 0)
			return true;
	}
	return refuse(why, "%s has no line named \"%s\"; gpioinfo lists the names", chip->path,
		      pin->name);
}

/* Only now can a name and a number turn out to be the same line. */
static bool find_lines(const struct gpio_chip *chip, struct lines *lines, struct reason *why)
{
	uint32_t *offsets = lines->request.offsets;

	for (uint32_t i = 0; i < lines->request.num_lines; i++) {
		if (!find_line(chip, lines->pins[i], &offsets[i], why))
			return false;
		for (uint32_t j = 0; j < i; j++)
			if (offsets[j] == offsets[i])
				return refuse(why, "line %" PRIu32 " of %s is given to two signals",
					      offsets[i], chip->path);
	}
	return true;
}

static void explain_refusal(const struct gpio_chip *chip, const struct lines *lines, int error,
			    struct reason *why)
{
	reason_set(why, "cannot claim the lines of %s: %s%s", chip->path, strerror(error),
		   error == EINVAL || error == ENOTTY ? "; this needs Linux 5.10 or later" : "");
	for (uint32_t i = 0; error == EBUSY && i < lines->request.num_lines; i++) {
		const struct gpio_v2_line_info info =
			describe_line(chip, lines->request.offsets[i]);

		if (info.flags & GPIO_V2_LINE_FLAG_USED) {
			reason_set(why,
				   "line %" PRIu32 " of %s is held by \"%s\"; stop that, or wire "
				   "another line",
				   info.offset, chip->path,
				   info.consumer[0] ? info.consumer : "the kernel");
			return;
		}
	}
}

static int claim(const struct gpio_chip *chip, struct lines *lines, struct reason *why)
{
	if (!find_lines(chip, lines, why))
		return -1;
	snprintf(lines->request.consumer, sizeof lines->request.consumer, "lcdmux");
	if (ioctl(chip->descriptor, GPIO_V2_GET_LINE_IOCTL, &lines->request) == 0)
		return lines->request.fd;
	explain_refusal(chip, lines, errno, why);
	return -1;
}

int lines_claim(struct lines *lines, const char *chip_name, struct reason *why)
{
	struct gpio_chip chip = { 0 };

	if (!open_chip(&chip, chip_name, why))
		return -1;
	const int descriptor = claim(&chip, lines, why);

	lines->chip = chip.info;
	device_close(&chip.descriptor);
	return descriptor;
}

bool lines_describe_chip(const char *chip_name, struct gpiochip_info *info, struct reason *why)
{
	struct gpio_chip chip = { 0 };

	if (!open_chip(&chip, chip_name, why))
		return false;
	*info = chip.info;
	device_close(&chip.descriptor);
	return true;
}
