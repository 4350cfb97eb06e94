/*
 * inih finds the key in each line, but two of its habits are unwanted. It takes an indented line
 * for the rest of the line before, so each line is trimmed first. And it cuts a value at 200 bytes
 * or at a ';', so it sees a line only as far as the '=', and the value is read here.
 */
#include "conf/ini/inifile.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "conf/ini/textfile.h"

enum { PIXELS_IN_ROW = 5 };

struct reader {
	struct settings *settings;
	struct reason *why;
	const char *pixel_section;
	struct span rest;
	struct span line;
	struct setting next; /* Its origin and section follow the reading. */
	bool is_understood;  /* Whether the current line is. */
	bool has_reason;     /* Whether `why` already says what is wrong with it. */
};

static bool is_among(char byte, const char *set)
{
	while (*set && *set != byte)
		set++;
	return *set;
}

static size_t length_before(struct span text, const char *set)
{
	size_t length = 0;

	while (length < text.length && !is_among(text.bytes[length], set))
		length++;
	return length;
}

static bool starts_with(struct span text, const char *set)
{
	return text.length && is_among(*text.bytes, set);
}

static bool is_comment_or_nothing(struct span text)
{
	text = span_skip_blanks(text);
	return !text.length || starts_with(text, "#;");
}

static bool starts_with_pixels(struct span text)
{
	for (size_t i = 0; i < PIXELS_IN_ROW; i++)
		if (!starts_with(span_skip(text, i), "#."))
			return false;
	return true;
}

/* Only a word that starts with '#' or ';' starts a comment, so "a#b" is a value. */
static struct span cut_comment(struct span value, bool has_pixels)
{
	struct span rest = value;

	while (!is_comment_or_nothing(rest) || (has_pixels && starts_with_pixels(rest)))
		rest = span_skip_blanks(span_skip(rest, length_before(rest, " \t")));
	return span_trim(span_head(value, value.length - rest.length));
}

static bool unquote(struct span *value, const char *opening, const char *closing)
{
	struct span inside = *value;

	if (!span_strip_ignoring_case(&inside, opening))
		return false;
	const char *end = memmem(inside.bytes, inside.length, closing, strlen(closing));
	const size_t length = end ? (size_t)(end - inside.bytes) : 0;

	if (!end || !is_comment_or_nothing(span_skip(inside, length + strlen(closing))))
		return false;
	*value = span_head(inside, length);
	return true;
}

/* Fails if a double quote is left open. Curly quotes are what word processors make of it. */
static bool unwrap(struct span *value, bool has_pixels)
{
	if (unquote(value, "\"", "\"") || unquote(value, "'", "'") || unquote(value, "“", "”"))
		return true;
	if (starts_with(*value, "\"") && span_find(span_skip(*value, 1), '"') + 1 == value->length)
		return false;
	*value = cut_comment(*value, has_pixels);
	return true;
}

static bool take_setting(struct reader *reader, size_t key_length)
{
	struct setting setting = reader->next;
	const bool has_pixels = reader->pixel_section &&
				span_equals_ignoring_case(setting.section, reader->pixel_section);

	setting.key = span_head(reader->line, key_length);
	setting.raw = span_trim(span_skip(reader->line, length_before(reader->line, "=:") + 1));
	setting.value = setting.raw;
	if (!unwrap(&setting.value, has_pixels))
		return refuse_at(reader->why, setting.origin,
				 "the value of %s has no closing quote", EXCERPT(setting.key));
	return settings_add(reader->settings, setting, reader->why);
}

static int on_key(void *context, const char *section, const char *name, const char *value)
{
	struct reader *reader = context;

	(void)section; /* Cut short by inih, and gone after this call. */
	if (name && *name && value) {
		reader->is_understood = take_setting(reader, strlen(name));
		reader->has_reason = !reader->is_understood;
	}
	return reader->is_understood;
}

/* Done here because inih would silently ignore whatever follows the closing bracket. */
static bool take_section(struct reader *reader)
{
	const struct span inside = span_skip(reader->line, 1);
	const size_t length = length_before(inside, "]");

	reader->next.section = span_trim(span_head(inside, length));
	reader->next.section_line = reader->next.origin.line;
	return length < inside.length && is_comment_or_nothing(span_skip(inside, length + 1));
}

/* Text pasted from a web page has no-break and zero-width spaces. Writes what one stands for. */
static bool take_odd_space(struct span *rest, char **out)
{
	if (!span_strip_ignoring_case(rest, "\u00A0") && !span_strip_ignoring_case(rest, "\u202F"))
		return span_strip_ignoring_case(rest, "\u200B");
	*(*out)++ = ' ';
	return true;
}

/* Returns the new length. */
static size_t plain_spaces(char *text, size_t length)
{
	struct span rest = { text, length };
	char *end = text;

	while (rest.length) {
		const bool is_ascii = (unsigned char)*rest.bytes < 0x80;

		if (is_ascii || !take_odd_space(&rest, &end)) {
			*end++ = *rest.bytes;
			rest = span_skip(rest, 1);
		}
	}
	return (size_t)(end - text);
}

static struct span take_line(struct span *rest)
{
	const struct span line = span_head(*rest, length_before(*rest, "\r\n"));

	*rest = span_skip(*rest, line.length);
	if (!span_strip_ignoring_case(rest, "\r\n"))
		*rest = span_skip(*rest, 1);
	return span_trim(line);
}

static bool has_control(struct span line)
{
	for (size_t i = 0; i < line.length; i++)
		if ((unsigned char)line.bytes[i] < ' ' && line.bytes[i] != '\t')
			return true;
	return false;
}

/* Returns an empty span at the end of the file. */
static struct span take_meaningful_line(struct reader *reader)
{
	while (reader->rest.length) {
		const struct span line = take_line(&reader->rest);

		reader->next.origin.line++;
		if (!is_comment_or_nothing(line))
			return line;
	}
	return reader->rest;
}

/*
 * Gives inih its next line. Unless the line starts a section, it counts as a fault until on_key()
 * accepts it. Reading stops at the first fault.
 */
static char *feed_line(char *buffer, int size, void *context)
{
	struct reader *reader = context;

	if (!reader->is_understood)
		return NULL;

	const struct span line = reader->line = take_meaningful_line(reader);
	const struct span head = span_head(line, length_before(line, "=:") + 1);

	if (!line.length)
		return NULL;
	reader->is_understood = starts_with(line, "[") && take_section(reader);
	if (!reader->is_understood && has_control(line))
		return NULL;
	span_copy(span_head(head, (size_t)size - sizeof "\r\n"), buffer, (size_t)size);
	return buffer;
}

bool inifile_read(const char *path, const char *pixel_section, struct settings *settings,
		  struct reason *why)
{
	struct reader reader = {
		.settings = settings,
		.why = why,
		.pixel_section = pixel_section,
		.next = { .origin = { path, 0 }, .section = span_of("") },
		.is_understood = true,
	};

	settings->text = textfile_read(path, &reader.rest.length, why);
	if (!settings->text)
		return false;
	reader.rest =
		(struct span){ settings->text, plain_spaces(settings->text, reader.rest.length) };
	settings->has_final_newline =
		reader.rest.length && is_among(reader.rest.bytes[reader.rest.length - 1], "\r\n");
	if (ini_parse_stream(feed_line, &reader, on_key, &reader) < 0)
		return refuse_at(why, reader.next.origin, "out of memory");
	if (!reader.is_understood && !reader.has_reason)
		return refuse_at(why, reader.next.origin,
				 "'%s' is neither [SECTION] nor KEY = VALUE", EXCERPT(reader.line));
	return reader.is_understood;
}

const struct setting *settings_last(const struct settings *settings, const char *section,
				    const char *key)
{
	for (size_t i = settings->count; i-- > 0;)
		if (setting_is(&settings->items[i], section, key))
			return &settings->items[i];
	return NULL;
}

bool settings_add(struct settings *settings, struct setting setting, struct reason *why)
{
	if (settings->count == SETTINGS_MAX)
		return refuse_at(why, setting.origin, "there are more than %d settings",
				 SETTINGS_MAX);
	if (settings->count == settings->capacity) {
		const size_t capacity = settings->capacity * 2 + 16;
		struct setting *items = realloc(settings->items, capacity * sizeof *items);

		if (!items)
			return refuse_at(why, setting.origin, "out of memory");
		settings->items = items;
		settings->capacity = capacity;
	}
	settings->items[settings->count++] = setting;
	return true;
}

void settings_free(struct settings *settings)
{
	free(settings->items);
	free(settings->text);
}

void inifile_print(const char *key, const char *value, FILE *out)
{
	struct span bare = span_trim(span_of(value));
	const bool needs_quotes = !unwrap(&bare, false) || !span_equals(bare, value);
	const char *quote = !needs_quotes ? "" : strchr(value, '"') ? "'" : "\"";

	fprintf(out, "%s =%s%s%s%s\n", key, *value ? " " : "", quote, value, quote);
}
