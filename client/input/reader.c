#include "client/input/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static bool refuse_file(const struct reader *reader, struct reason *why)
{
	return refuse(why, "%s: cannot be read: %s", reader->name, strerror(errno));
}

static void start_over(struct reader *reader)
{
	reader->is_at_end = reader->has_begun = false;
	reader->scanner = (struct line_scanner){ 0 };
	reader->rest = (struct span){ reader->buffer, 0 };
}

bool reader_open(struct reader *reader, const char *path, struct reason *why)
{
	const bool is_standard = !strcmp(path, "-");
	struct stat status;

	reader->name = is_standard ? "(standard input)" : path;
	reader->descriptor = is_standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
	if (reader->descriptor < 0)
		return refuse_file(reader, why);
	reader->is_file = !fstat(reader->descriptor, &status) && S_ISREG(status.st_mode);
	reader->is_followed = false;
	start_over(reader);
	return true;
}

void reader_close(struct reader *reader)
{
	close(reader->descriptor);
}

static struct span read_at(const struct reader *reader, off_t offset, char *bytes, size_t size)
{
	const ssize_t count = pread(reader->descriptor, bytes, size, offset);

	return (struct span){ bytes, count > 0 ? (size_t)count : 0 };
}

/* Returns the offset of the last `count` lines, or 0 if there are no more than that. */
static size_t find_last_lines(struct span text, int count, size_t unit_size)
{
	for (size_t end = text.length; end--;)
		if (text.bytes[end] == '\n' && count-- == 0)
			return (end / unit_size + 1) * unit_size;
	return 0;
}

void reader_follow(struct reader *reader, int last_lines)
{
	char bytes[READER_PIECE_SIZE];
	const off_t size = lseek(reader->descriptor, 0, SEEK_END);
	const off_t start = size > READER_PIECE_SIZE ? (size - READER_PIECE_SIZE + 1) / 2 * 2 : 0;
	const struct span head = read_at(reader, 0, bytes, 4);

	/* Only the start of the file tells its encoding. */
	reader->recoder = recoder_for_file(head);
	recoder_convert(&reader->recoder, span_head(head, 2), reader->buffer);
	reader->has_begun = head.length == 4;
	reader->is_followed = true;

	const size_t skipped =
		find_last_lines(read_at(reader, start, bytes, sizeof bytes), last_lines,
				reader->recoder.form == RECODER_PLAIN ? 1 : 2);

	lseek(reader->descriptor, start + (off_t)skipped, SEEK_SET);
}

/* A log is rotated by cutting it short, or by giving its name to a new file. */
static void notice_rotation(struct reader *reader)
{
	struct stat held, named;

	if (fstat(reader->descriptor, &held) < 0 || stat(reader->name, &named) < 0 ||
	    !S_ISREG(named.st_mode))
		return;

	const bool is_same = held.st_dev == named.st_dev && held.st_ino == named.st_ino;

	/* Until the new file has something in it, its writer may still be using the old one. */
	if (is_same ? held.st_size >= lseek(reader->descriptor, 0, SEEK_CUR) : !named.st_size)
		return;

	const int descriptor = open(reader->name, O_RDONLY | O_CLOEXEC);

	if (descriptor < 0)
		return;
	close(reader->descriptor);
	reader->descriptor = descriptor;
	start_over(reader);
}

static void append(struct reader *reader, struct span bytes)
{
	char *end = reader->buffer + reader->rest.length;

	if (!reader->has_begun)
		reader->recoder = recoder_for_file(bytes);
	reader->has_begun = true;
	memmove(reader->buffer, reader->rest.bytes, reader->rest.length);
	bytes = recoder_convert(&reader->recoder, bytes, end);
	memmove(end, bytes.bytes, bytes.length);
	reader->rest = (struct span){ reader->buffer, reader->rest.length + bytes.length };
}

bool reader_fill(struct reader *reader, struct reason *why)
{
	char bytes[READER_PIECE_SIZE];
	const ssize_t count = read(reader->descriptor, bytes, sizeof bytes);

	if (count < 0)
		return errno == EINTR || errno == EAGAIN || refuse_file(reader, why);
	reader->is_at_end = !count;
	if (count)
		append(reader, (struct span){ bytes, (size_t)count });
	else if (reader->is_followed)
		notice_rotation(reader);
	return true;
}

bool reader_is_over(const struct reader *reader)
{
	return reader->is_at_end && !reader->is_followed;
}

enum line_status reader_next(struct reader *reader, struct span *line)
{
	return line_scan(&reader->scanner, &reader->rest, reader_is_over(reader), line);
}

struct span reader_take_all(struct reader *reader)
{
	const struct span all = reader->rest;

	reader->rest.length = 0;
	return all;
}
