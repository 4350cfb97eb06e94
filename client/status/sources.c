#include "client/status/sources.h"

#include <errno.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/statvfs.h>

#include "client/input/reader.h"

/* Anything larger, or infinite, is a mistake in the file or the scale. */
#define NUMBER_MAX 1e30

static bool read_disk(const char *path, char text[READING_TEXT_SIZE], struct reason *why)
{
	struct statvfs disk;

	if (statvfs(path, &disk) < 0)
		return refuse(why, "%s: %s", path, strerror(errno));

	/* Blocks that are reserved for root count as neither used nor free, and df rounds up. */
	const double used = (double)(disk.f_blocks - disk.f_bfree);
	const double total = used + (double)disk.f_bavail;

	if (total <= 0)
		return refuse(why, "%s: its file system has no size", path);
	format_percentage(ceil(100 * used / total), 100, text);
	return true;
}

static struct span take_line(struct span *rest)
{
	struct line_scanner scanner = { 0 };
	struct span line;

	while (line_scan(&scanner, rest, true, &line) != LINE_INCOMPLETE)
		if (span_trim(line).length)
			return span_trim(line);
	return span_of("");
}

static struct span text_after(struct span line, const char *key)
{
	const char *found = memmem(line.bytes, line.length, key, strlen(key));

	return span_skip(line, found ? (size_t)(found - line.bytes) + strlen(key) : line.length);
}

/* A 1-wire thermometer's w1_slave has two lines, which end in "crc=57 YES" and "t=21437". */
static bool take_reading(struct span content, char text[READING_TEXT_SIZE], struct reason *why)
{
	struct span line = take_line(&content);
	const struct span checksum = text_after(line, " : crc=");

	if (checksum.length && !span_equals(text_after(checksum, " "), "YES"))
		return refuse(why, "the sensor's checksum is wrong");
	if (checksum.length)
		line = text_after(take_line(&content), " t=");
	if (!line.length)
		return refuse(why, "it is empty");
	span_copy(span_head(line, READING_TEXT_SIZE - 1), text, READING_TEXT_SIZE);
	return true;
}

/* One read is enough for a first line, and has an end even if the file has none. */
static bool read_first_line(const char *path, char text[READING_TEXT_SIZE], struct reason *why)
{
	struct reader reader;

	if (!reader_open(&reader, path, why))
		return false;

	const bool ok =
		reader_fill(&reader, why) && (take_reading(reader_take_all(&reader), text, why) ||
					      refuse(why, "%s: %s", path, why->text));

	reader_close(&reader);
	return ok;
}

/* The numbers of sensors in /sys can change at each boot, so a path may have wildcards. */
static bool read_first_match(const char *pattern, char text[READING_TEXT_SIZE], struct reason *why)
{
	glob_t matches;

	if (glob(pattern, GLOB_NOESCAPE, NULL, &matches))
		return read_first_line(pattern, text, why);

	const bool ok = read_first_line(matches.gl_pathv[0], text, why);

	globfree(&matches);
	return ok;
}

/* A blank and more words may follow the number, but "21,5" must not pass for 21. */
static bool read_number(const char *path, double scale, double *number, struct reason *why)
{
	char text[READING_TEXT_SIZE], *end;

	if (!read_first_match(path, text, why))
		return false;
	*number = strtod(text, &end) * scale;
	return (end != text && (!*end || is_blank(*end)) && fabs(*number) < NUMBER_MAX) ||
	       refuse(why, "%s: '%s' is not a number such as 21.5", path, EXCERPT(span_of(text)));
}

/* Six decimals hide the error of a scale such as 0.001, which a double cannot hold exactly. */
static void format_scaled(double number, char text[READING_TEXT_SIZE])
{
	snprintf(text, READING_TEXT_SIZE, "%.6f", number);

	char *end = text + strlen(text);

	while (end[-1] == '0')
		end--;
	end[end[-1] == '.' ? -1 : 0] = '\0';
}

bool source_read(const struct source *source, char text[READING_TEXT_SIZE], struct reason *why)
{
	double number;

	if (source->kind == SOURCE_DISK)
		return read_disk(source->path, text, why);
	if (source->scale == 0)
		return read_first_match(source->path, text, why);
	if (!read_number(source->path, source->scale, &number, why))
		return false;
	if (source->kind == SOURCE_TEMPERATURE)
		snprintf(text, READING_TEXT_SIZE, "%.1f", number);
	else
		format_scaled(number, text);
	return true;
}
