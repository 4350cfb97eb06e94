/* Lines of one GPIO chip, claimed through version 2 of the kernel's character device. */
#pragma once

#include <linux/gpio.h>

#include "backends/options.h"
#include "protocol/reason.h"

struct lines {
	const struct pin *pins[GPIO_V2_LINES_MAX];
	struct gpio_v2_line_request request; /* The caller fills in its `config`. */
	struct gpiochip_info chip;	     /* Set by lines_claim(). */
};

/* Returns the line's bit in masks and values. The pin must last until lines_claim(). */
uint64_t lines_add(struct lines *lines, const struct pin *pin);

void lines_add_attribute(struct lines *lines, uint64_t mask, struct gpio_v2_line_attribute value);

/*
 * `chip_name` is a device path, or a chip's label or name. Returns the lines' descriptor and leaves
 * their offsets in the request, or returns -1 with a reason.
 */
int lines_claim(struct lines *lines, const char *chip_name, struct reason *why);

/* Finds a chip in the same way, and claims nothing. */
bool lines_describe_chip(const char *chip_name, struct gpiochip_info *info, struct reason *why);
