/* `snapshot`: the display as a PNG file. */
#include <png.h>
#include <stdlib.h>
#include <unistd.h>

#include "client/modes/modes.h"
#include "client/render/screenshot.h"

enum { SCALE_DEFAULT = 6 };

static enum outcome fetch_frame(struct connection *connection, struct frame *frame)
{
	enum lcdmux_status status = lcdmux_command(connection->lcd, "sync");
	const char *event = NULL;
	struct reason why;

	if (status == LCDMUX_OK)
		status = lcdmux_command(connection->lcd, "watch");
	if (status == LCDMUX_OK)
		status = lcdmux_receive(connection->lcd, connection->options->timeout_ms, &event);
	if (status == LCDMUX_AGAIN)
		return fail(OUTCOME_UNREACHABLE, "timed out, with no frame from the server");
	if (status != LCDMUX_OK)
		return connection_outcome(connection, status);
	if (!frame_parse(frame, event, &why))
		return fail(OUTCOME_UNREACHABLE, "%s", why.text);
	return OUTCOME_DONE;
}

/* Leaves the cause of a failure in errno. */
static bool save(const struct screenshot *screenshot, const char *path)
{
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = (png_uint_32)screenshot->width,
			    .height = (png_uint_32)screenshot->height,
			    .format = PNG_FORMAT_RGBA };
	FILE *file = strcmp(path, "-") != 0 ? fopen(path, "wbe") : stdout;

	if (!file)
		return false;

	const bool is_written =
		png_image_write_to_stdio(&image, file, 0, screenshot->pixels, 0, NULL);

	return (file == stdout || !fclose(file)) && is_written;
}

enum outcome run_snapshot(struct connection *connection)
{
	const char *path = connection->options->words[0];
	const int scale = connection->options->scale ? connection->options->scale : SCALE_DEFAULT;
	struct frame frame;

	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		return fail(OUTCOME_MISUSED, "a PNG is not for a terminal; name a file");

	enum outcome outcome = connection_open(connection);

	if (outcome == OUTCOME_DONE)
		outcome = fetch_frame(connection, &frame);
	if (outcome != OUTCOME_DONE)
		return outcome;

	const struct screenshot screenshot = screenshot_paint(&frame, scale);

	if (!screenshot.pixels || !save(&screenshot, path))
		outcome = fail(OUTCOME_MISUSED, "%s: cannot be written: %s", path, strerror(errno));
	free(screenshot.pixels);
	return outcome;
}
