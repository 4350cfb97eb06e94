#include <limits.h>

#include "daemon/lcdproc/motion.h"
#include "daemon/lcdproc/page.h"
#include "daemon/lcdproc/request.h"
#include "daemon/lcdproc/widget.h"

enum { FOREGROUND_NUMBER_MAX = 64, INFO_NUMBER_MAX = 192 };

bool answer_screen_add(const struct request *request)
{
	if (table_find(&request->client->pages, request->words[0], struct page, entry))
		return refuse(request->why, "Screen already exists");
	return page_new(request->client, request->words[0], request->why) &&
	       request_succeed(request);
}

bool answer_screen_del(const struct request *request)
{
	struct page *page = request_page(request);

	if (!page)
		return false;
	page_free(page);
	return request_succeed(request);
}

/* A value that means nothing leaves the setting as it is, and most options then succeed. */

static bool set_priority(struct page *page, struct span value, struct reason *why)
{
	const int number = argument_number(value);
	const int choice = argument_choice(value, priority_names);

	if (choice >= 0)
		page->screen.priority = (enum priority)choice;
	else if (number > INFO_NUMBER_MAX)
		page->screen.priority = PRIORITY_BACKGROUND;
	else if (number > FOREGROUND_NUMBER_MAX)
		page->screen.priority = PRIORITY_INFO;
	else if (number > 0)
		page->screen.priority = PRIORITY_FOREGROUND;
	else
		return refuse(why, "invalid argument at -priority: use hidden, background, info, "
				   "foreground, alert, input or a number from 1");
	return true;
}

static void set_size(int *size, int number)
{
	if (number > 0)
		*size = clamp(number, 1, EXTENT_MAX);
}

static void set_duration(struct page *page, int ticks)
{
	if (ticks > 0)
		page->screen.duration_ms = clamp((int64_t)ticks * TICK_MS, TICK_MS, INT_MAX);
}

static void set_timeout(struct page *page, int ticks, int64_t now_ms)
{
	if (ticks <= 0)
		return;
	page->life_ms = (int64_t)ticks * TICK_MS;
	page->counted_ms = now_ms;
}

static void set_heartbeat(struct page *page, struct span value)
{
	static const char *const names[] = {
		[HEARTBEAT_OPEN] = "open", [HEARTBEAT_ON] = "on", [HEARTBEAT_OFF] = "off", NULL
	};
	const int choice = argument_choice(value, names);

	if (choice >= 0)
		page->heartbeat = (enum heartbeat_policy)choice;
}

static void set_cursor(struct page *page, struct span value)
{
	if (span_equals(value, "off"))
		page->cursor.style = CURSOR_OFF;
	else if (span_equals(value, "under"))
		page->cursor.style = CURSOR_UNDERLINE;
	else if (span_equals(value, "on") || span_equals(value, "block"))
		page->cursor.style = CURSOR_BLOCK;
}

static bool set_cursor_place(int *place, int number, int size, struct reason *why)
{
	if (number < 1 || number > size)
		return refuse(why, "Cursor position outside screen: %d is not in 1-%d", number,
			      size);
	*place = number - 1;
	return true;
}

enum option {
	OPTION_NAME,
	OPTION_PRIORITY,
	OPTION_WIDTH,
	OPTION_HEIGHT,
	OPTION_DURATION,
	OPTION_TIMEOUT,
	OPTION_HEARTBEAT,
	OPTION_BACKLIGHT,
	OPTION_CURSOR,
	OPTION_CURSOR_X,
	OPTION_CURSOR_Y,
};

static const char *const option_names[] = {
	"name",	     "priority",  "wid",    "hgt",	"duration", "timeout",
	"heartbeat", "backlight", "cursor", "cursor_x", "cursor_y", NULL,
};

static bool set_option(const struct request *request, struct page *page, enum option option,
		       struct span value)
{
	const int number = argument_number(value);

	switch (option) {
	case OPTION_NAME: /* Only LCDd's own list of screens shows it. */
		break;
	case OPTION_PRIORITY:
		return set_priority(page, value, request->why);
	case OPTION_WIDTH:
		set_size(&page->width, number);
		break;
	case OPTION_HEIGHT:
		set_size(&page->height, number);
		break;
	case OPTION_DURATION:
		set_duration(page, number);
		break;
	case OPTION_TIMEOUT:
		set_timeout(page, number, request->now_ms);
		break;
	case OPTION_HEARTBEAT:
		set_heartbeat(page, value);
		break;
	case OPTION_BACKLIGHT:
		if (!light_set(&page->light, value))
			complain(request, "unknown backlight mode %s", EXCERPT(value));
		break;
	case OPTION_CURSOR:
		set_cursor(page, value);
		break;
	case OPTION_CURSOR_X:
		return set_cursor_place(&page->cursor.column, number, page->width, request->why);
	case OPTION_CURSOR_Y:
		return set_cursor_place(&page->cursor.row, number, page->height, request->why);
	}
	return true;
}

bool answer_screen_set(const struct request *request)
{
	struct page *page = request_page(request);

	if (!page)
		return false;
	for (int i = 1; i < request->count; i++) {
		const struct span word = request->words[i];
		const int option = argument_choice(argument_without_dash(word), option_names);

		if (option < 0)
			complain(request, "invalid parameter (%s)", EXCERPT(word));
		else if (++i == request->count)
			complain(request, "-%s requires a parameter", option_names[option]);
		else if (set_option(request, page, (enum option)option, request->words[i]))
			request_succeed(request);
		else
			request_complain(request);
	}
	scene_touch(request->client->lcdproc->scene);
	return true;
}
