#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "tests/standin/kernel.h"

enum { HELD_LINE = KERNEL_LINES - 1 };

static int describe_chip(const struct board *board, const struct file *file,
			 struct gpiochip_info *info)
{
	static const struct gpiochip_info other = { "gpiochip0", "other", 0 };
	static const struct gpiochip_info wired = { "gpiochip1", "standin", KERNEL_LINES };

	*info = file->kind == FILE_CHIP ? wired : other;
	if (file->kind == FILE_CHIP && board->settings.posts_writes)
		snprintf(info->label, sizeof info->label, "pinctrl-rp1");
	return 0;
}

static int describe_line(struct gpio_v2_line_info *info)
{
	if (info->offset >= KERNEL_LINES)
		return EINVAL;
	snprintf(info->name, sizeof info->name, "GPIO%u", info->offset);
	if (info->offset == HELD_LINE) {
		info->flags = GPIO_V2_LINE_FLAG_USED;
		snprintf(info->consumer, sizeof info->consumer, "w1-gpio");
	}
	return 0;
}

static int deliver_posted_write(struct board *board)
{
	if (board->has_posted_write)
		board_drive(board, board->line_levels, board_now_ns(board));
	board->has_posted_write = false;
	return 0;
}

/* At their worst, posted writes arrive in pairs, unless a read comes between. */
static int set_lines(struct board *board, const struct file *file, uint64_t bits, uint64_t mask)
{
	if (board->settings.is_unplugged ||
	    (board->settings.fails_in && --board->settings.fails_in == 0))
		return EIO;
	const bool is_posted = board->settings.posts_writes && !board->has_posted_write;

	deliver_posted_write(board);
	for (int i = 0; i < file->line_count; i++) {
		const uint32_t line = 1U << file->offsets[i];

		if (mask >> i & 1)
			board->line_levels =
				(board->line_levels & ~line) | (bits >> i & 1 ? line : 0);
	}
	board->counters.transfers++;
	board_spend(board, board->settings.call_ns);
	board->has_posted_write = is_posted;
	if (!is_posted)
		board_drive(board, board->line_levels, board_now_ns(board));
	return 0;
}

/* The first attribute of a kind that names a line is the one that counts. */
static const struct gpio_v2_line_attribute *find_attribute(const struct gpio_v2_line_config *config,
							   uint32_t id, int line)
{
	for (uint32_t i = 0; i < config->num_attrs; i++)
		if (config->attrs[i].attr.id == id && config->attrs[i].mask >> line & 1)
			return &config->attrs[i].attr;
	return NULL;
}

static void configure_input(struct board *board, const struct gpio_v2_line_request *request, int i)
{
	const struct gpio_v2_line_config *config = &request->config;
	const struct gpio_v2_line_attribute *own =
		find_attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i);
	const struct gpio_v2_line_attribute *debounce =
		find_attribute(config, GPIO_V2_LINE_ATTR_ID_DEBOUNCE, i);
	const uint64_t flags = own ? own->flags : config->flags;
	const uint32_t line = 1U << request->offsets[i];
	const bool is_inverted = flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;

	if (flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP)
		board->pulled_up_lines |= line;
	if (flags & GPIO_V2_LINE_FLAG_EDGE_RISING)
		*(is_inverted ? &board->fall_reporting_lines : &board->rise_reporting_lines) |=
			line;
	if (flags & GPIO_V2_LINE_FLAG_EDGE_FALLING)
		*(is_inverted ? &board->rise_reporting_lines : &board->fall_reporting_lines) |=
			line;
	board->debounce_us = debounce ? debounce->debounce_period_us : 0;
}

static int claim_lines(struct kernel *kernel, struct gpio_v2_line_request *request)
{
	const bool is_input = request->config.flags & GPIO_V2_LINE_FLAG_INPUT;
	const struct gpio_v2_line_attribute *values =
		find_attribute(&request->config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, 0);
	struct file file = { .kind = FILE_LINES, .line_count = (int)request->num_lines };

	for (int i = 0; i < file.line_count; i++) {
		if (i >= KERNEL_LINES || request->offsets[i] >= KERNEL_LINES)
			return EINVAL;
		if (request->offsets[i] == HELD_LINE)
			return EBUSY;
		file.offsets[i] = (uint8_t)request->offsets[i];
		if (is_input)
			configure_input(kernel->board, request, i);
	}
	if (is_input) {
		request->fd = dup(kernel->edges);
		return 0;
	}
	request->fd = kernel_add_file(kernel, eventfd(0, EFD_CLOEXEC), file);
	set_lines(kernel->board, &file, values ? values->values : 0, UINT64_MAX);
	return 0;
}

int kernel_gpio_ioctl(struct kernel *kernel, const struct file *file, unsigned long request,
		      void *argument)
{
	const struct gpio_v2_line_values *values = argument;

	if (file->kind == FILE_LINES && request == GPIO_V2_LINE_GET_VALUES_IOCTL)
		return deliver_posted_write(kernel->board);
	if (file->kind == FILE_LINES)
		return request == GPIO_V2_LINE_SET_VALUES_IOCTL
			       ? set_lines(kernel->board, file, values->bits, values->mask)
			       : EINVAL;
	if (request == GPIO_GET_CHIPINFO_IOCTL)
		return describe_chip(kernel->board, file, argument);
	if (file->kind == FILE_CHIP && request == GPIO_V2_GET_LINEINFO_IOCTL)
		return describe_line(argument);
	if (file->kind == FILE_CHIP && request == GPIO_V2_GET_LINE_IOCTL)
		return claim_lines(kernel, argument);
	return EINVAL;
}
