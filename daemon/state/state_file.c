#include "daemon/state/state_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "protocol/line.h"

enum { ASIDE_COPIES_MAX = 9, FILE_MODE = 0640 };

static bool read_all(int file, char *bytes, size_t size)
{
	for (ssize_t length; size; bytes += length, size -= (size_t)length)
		if ((length = read(file, bytes, size)) <= 0)
			return false;
	return true;
}

/* An editor may have changed the line endings, or added a byte-order mark or blank lines. */
static bool check_whole(struct span text, struct reason *why)
{
	const struct span last = span_of("\n" STATE_LAST_LINE);
	struct line_scanner scanner = { 0 };
	struct span rest = text, first;

	if (line_scan(&scanner, &rest, true, &first) != LINE_COMPLETE ||
	    !span_equals(first, STATE_FIRST_LINE))
		return refuse(why, "its first line does not name format version 1");
	while (text.length && span_consists_of(span_skip(text, text.length - 1), " \t\r\n"))
		text.length--;
	if (!spans_equal(span_skip(text, text.length - last.length), last))
		return refuse(why, "its end is missing");
	return span_find(text, '\0') == text.length || refuse(why, "it has a hole in it");
}

static enum state_status read_open_file(int file, char **text, struct reason *why)
{
	struct stat status;

	if (fstat(file, &status) < 0 || !S_ISREG(status.st_mode)) {
		reason_set(why, "it is not a regular file");
		return STATE_UNREADABLE;
	}
	if (status.st_size > STATE_SIZE_MAX) {
		reason_set(why, "it is larger than %d MiB", STATE_SIZE_MAX >> 20);
		return STATE_DAMAGED;
	}

	const size_t size = (size_t)status.st_size;

	errno = EIO;
	*text = calloc(size + 1, 1);
	if (!*text || !read_all(file, *text, size)) {
		reason_set(why, "%s", strerror(errno));
		return STATE_UNREADABLE;
	}
	return check_whole((struct span){ *text, size }, why) ? STATE_WHOLE : STATE_DAMAGED;
}

enum state_status state_file_read(const char *path, char **text, struct reason *why)
{
	const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

	*text = NULL;
	if (file < 0) {
		const int error = errno;

		reason_set(why, "%s", strerror(error));
		return error == ENOENT ? STATE_ABSENT : STATE_UNREADABLE;
	}

	const enum state_status status = read_open_file(file, text, why);

	close(file);
	if (status != STATE_WHOLE) {
		free(*text);
		*text = NULL;
	}
	return status;
}

bool state_file_set_aside(const char *path, struct reason *outcome)
{
	char aside[PATH_MAX];

	snprintf(aside, sizeof aside, "%s.damaged", path);
	for (int copy = 2; copy <= ASIDE_COPIES_MAX && access(aside, F_OK) == 0; copy++)
		snprintf(aside, sizeof aside, "%s.damaged.%d", path, copy);
	/* With a link, whatever could be restored is still in its place if the power fails now. */
	if (link(path, aside) < 0 && rename(path, aside) < 0)
		return refuse(outcome, "it cannot be set aside: %s", strerror(errno));
	reason_set(outcome, "it is set aside as %s", aside);
	return true;
}

/* Leaves errno set on failure. */
static bool write_durably(const char *path, struct evbuffer *text)
{
	const int file =
		open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, FILE_MODE);

	if (file < 0)
		return false;
	while (evbuffer_get_length(text) && evbuffer_write(text, file) > 0)
		continue;

	const bool is_written = !evbuffer_get_length(text) && fsync(file) == 0;
	const int error = errno;

	close(file);
	errno = error;
	return is_written;
}

/* Until its folder is on the disk, a power cut would bring the old file back. That is harmless. */
static void sync_folder_of(char *path)
{
	const int folder = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}
}

bool state_file_replace(const char *path, struct evbuffer *text, struct reason *why)
{
	char target[PATH_MAX], temporary[PATH_MAX + sizeof ".new"];

	if (!realpath(path, target)) /* A symbolic link stays one. */
		snprintf(target, sizeof target, "%s", path);
	snprintf(temporary, sizeof temporary, "%s.new", target);
	if (evbuffer_get_length(text) > STATE_SIZE_MAX)
		return refuse(why, "it would be larger than %d MiB", STATE_SIZE_MAX >> 20);
	if (!write_durably(temporary, text) || rename(temporary, target) < 0) {
		reason_set(why, "%s", strerror(errno));
		unlink(temporary);
		return false;
	}
	sync_folder_of(target);
	return true;
}
