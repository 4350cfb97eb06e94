#include <limits.h>

#include "daemon/lcdproc/request.h"
#include "daemon/lcdproc/screen.h"
#include "daemon/lcdproc/ticks.h"
#include "daemon/lcdproc/widget.h"

enum { FOREGROUND_NUMBER_MAX = 64, INFO_NUMBER_MAX = 192 };

bool answer_screen_add(const struct request *request)
{
	if (table_find(&request->client->screens, request->words[0], struct lcdproc_screen, entry))
		return refuse(request->why, "Screen already exists");
	return lcdproc_screen_new(request->client, request->words[0], request->why) &&
	       request_succeed(request);
}

bool answer_screen_del(const struct request *request)
{
	struct lcdproc_screen *screen = request_screen(request);

	if (!screen)
		return false;
	lcdproc_screen_free(screen);
	return request_succeed(request);
}

/* A value that means nothing leaves the setting as it is, and most options then succeed. */

static bool set_priority(struct lcdproc_screen *screen, struct span value, struct reason *why)
{
	const int number = argument_number(value);
	const int choice = argument_choice(value, priority_names);

	if (choice >= 0)
		screen->base.priority = (enum priority)choice;
	else if (number > INFO_NUMBER_MAX)
		screen->base.priority = PRIORITY_BACKGROUND;
	else if (number > FOREGROUND_NUMBER_MAX)
		screen->base.priority = PRIORITY_INFO;
	else if (number > 0)
		screen->base.priority = PRIORITY_FOREGROUND;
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

static void set_duration(struct lcdproc_screen *screen, int ticks)
{
	if (ticks > 0)
		screen->base.duration_ms = clamp((int64_t)ticks * TICK_MS, TICK_MS, INT_MAX);
}

static void set_timeout(struct lcdproc_screen *screen, int ticks, int64_t now_ms)
{
	if (ticks <= 0)
		return;
	screen->life_ms = (int64_t)ticks * TICK_MS;
	screen->counted_ms = now_ms;
}

static void set_heartbeat(struct lcdproc_screen *screen, struct span value)
{
	static const char *const names[] = {
		[HEARTBEAT_OPEN] = "open", [HEARTBEAT_ON] = "on", [HEARTBEAT_OFF] = "off", NULL
	};
	const int choice = argument_choice(value, names);

	if (choice >= 0)
		screen->heartbeat = (enum heartbeat_policy)choice;
}

static void set_cursor(struct lcdproc_screen *screen, struct span value)
{
	if (span_equals(value, "off"))
		screen->cursor.style = CURSOR_OFF;
	else if (span_equals(value, "under"))
		screen->cursor.style = CURSOR_UNDERLINE;
	else if (span_equals(value, "on") || span_equals(value, "block"))
		screen->cursor.style = CURSOR_BLOCK;
}

static bool set_cursor_coordinate(int *coordinate, int number, int size, struct reason *why)
{
	if (number < 1 || number > size)
		return refuse(why, "Cursor position outside screen: %d is not in 1-%d", number,
			      size);
	*coordinate = number - 1;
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

static bool set_option(const struct request *request, struct lcdproc_screen *screen,
		       enum option option, struct span value)
{
	const int number = argument_number(value);

	switch (option) {
	case OPTION_NAME: /* Only LCDd's own list of screens shows it. */
		break;
	case OPTION_PRIORITY:
		return set_priority(screen, value, request->why);
	case OPTION_WIDTH:
		set_size(&screen->width, number);
		break;
	case OPTION_HEIGHT:
		set_size(&screen->height, number);
		break;
	case OPTION_DURATION:
		set_duration(screen, number);
		break;
	case OPTION_TIMEOUT:
		set_timeout(screen, number, request->now_ms);
		break;
	case OPTION_HEARTBEAT:
		set_heartbeat(screen, value);
		break;
	case OPTION_BACKLIGHT:
		if (!lcdproc_backlight_set(&screen->backlight, value))
			complain(request, "unknown backlight mode %s", EXCERPT(value));
		break;
	case OPTION_CURSOR:
		set_cursor(screen, value);
		break;
	case OPTION_CURSOR_X:
		return set_cursor_coordinate(&screen->cursor.column, number, screen->width,
					     request->why);
	case OPTION_CURSOR_Y:
		return set_cursor_coordinate(&screen->cursor.row, number, screen->height,
					     request->why);
	}
	return true;
}

bool answer_screen_set(const struct request *request)
{
	struct lcdproc_screen *screen = request_screen(request);

	if (!screen)
		return false;
	for (int i = 1; i < request->count; i++) {
		const struct span word = request->words[i];
		const int option = argument_choice(argument_without_dash(word), option_names);

		if (option < 0)
			complain(request, "invalid parameter (%s)", EXCERPT(word));
		else if (++i == request->count)
			complain(request, "-%s requires a parameter", option_names[option]);
		else if (set_option(request, screen, (enum option)option, request->words[i]))
			request_succeed(request);
		else
			request_complain(request);
	}
	scene_touch(request->client->lcdproc->scene);
	return true;
}
