/* `snapshot`: the display as a PNG file. */
#include <png.h>
#include <stdlib.h>
#include <unistd.h>

#include "client/modes.h"
#include "client/photo.h"

enum { SCALE_DEFAULT = 6 };

static enum outcome fetch_picture(struct link *link, struct picture *picture)
{
	enum lcdmux_status status = lcdmux_command(link->lcd, "sync");
	const char *event = NULL;
	struct reason why;

	if (status == LCDMUX_OK)
		status = lcdmux_command(link->lcd, "watch");
	if (status == LCDMUX_OK)
		status = lcdmux_receive(link->lcd, link->options->timeout_ms, &event);
	if (status == LCDMUX_AGAIN)
		return fail(OUTCOME_UNREACHABLE, "timed out, with no frame from the server");
	if (status != LCDMUX_OK)
		return link_outcome(link, status);
	if (!picture_parse(picture, event, &why))
		return fail(OUTCOME_UNREACHABLE, "%s", why.text);
	return OUTCOME_DONE;
}

/* Leaves the cause of a failure in errno. */
static bool save(const struct photo *photo, const char *path)
{
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = (png_uint_32)photo->width,
			    .height = (png_uint_32)photo->height,
			    .format = PNG_FORMAT_RGBA };
	FILE *file = strcmp(path, "-") != 0 ? fopen(path, "wbe") : stdout;

	if (!file)
		return false;

	const bool is_written = png_image_write_to_stdio(&image, file, 0, photo->pixels, 0, NULL);

	return (file == stdout || !fclose(file)) && is_written;
}

enum outcome run_snapshot(struct link *link)
{
	const char *path = link->options->words[0];
	const int scale = link->options->scale ? link->options->scale : SCALE_DEFAULT;
	struct picture picture;

	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		return fail(OUTCOME_MISUSED, "a PNG is not for a terminal; name a file");

	enum outcome outcome = fetch_picture(link, &picture);

	if (outcome != OUTCOME_DONE)
		return outcome;

	const struct photo photo = photo_take(&picture, scale);

	if (!photo.pixels || !save(&photo, path))
		outcome = fail(OUTCOME_MISUSED, "%s: cannot be written: %s", path, strerror(errno));
	free(photo.pixels);
	return outcome;
}
