#include "client/input/command.h"

#include "client/library/lcdmux.h"
#include "protocol/words.h"

/* Escaped, this still fits a line. */
enum { LOG_TEXT_MAX = LINE_LENGTH_MAX / 2 - 16 };

/* The commands that end in TEXT, and how many words come between the name and that. */
static const struct {
	const char *name;
	int words;
} text_commands[] = {
	{ "write", 0 }, { "print", 0 },	 { "inverse", 0 },
	{ "line", 1 },	{ "notify", 1 }, { "big", 3 },
};

/* The length goes on counting past the end of the line, for check_length() to find. */
static size_t room_in(const struct command *command)
{
	return command->length < sizeof command->line ? sizeof command->line - command->length : 0;
}

static void add(struct command *command, struct span piece)
{
	if (room_in(command))
		span_copy(piece, command->line + command->length, room_in(command));
	command->length += piece.length;
}

static bool check_length(const struct command *command, struct reason *why)
{
	return room_in(command) ||
	       refuse(why, "the command is too long; the limit is %d bytes", LINE_LENGTH_MAX);
}

static void add_plain(struct command *command, const char *text)
{
	const size_t room = room_in(command);

	command->length += lcdmux_escape(room ? command->line + command->length : NULL, room, text);
}

/* Escapes and braces pass. Quotes and line breaks still cannot end the string. */
static bool add_markup(struct command *command, struct span rest, struct reason *why)
{
	while (rest.length) {
		const struct span piece = span_head(rest, rest.bytes[0] == '\\' ? 2 : 1);

		if (rest.bytes[0] == '\\' && (piece.length < 2 || strchr("\r\n", rest.bytes[1])))
			return refuse(why, "the text ends in a backslash; write \\\\ for one");
		if (span_strip_ignoring_case(&rest, "\r\n") ||
		    span_strip_ignoring_case(&rest, "\r") ||
		    span_strip_ignoring_case(&rest, "\n")) {
			add(command, span_of("\\n"));
			continue;
		}
		add(command, span_equals(piece, "\"") ? span_of("\\\"") : piece);
		rest = span_skip(rest, piece.length);
	}
	return true;
}

static bool add_text(struct command *command, char *const *words, int count, bool is_markup,
		     struct reason *why)
{
	add(command, span_of(" \""));
	for (int i = 0; i < count; i++) {
		add(command, span_of(i ? " " : ""));
		if (!is_markup)
			add_plain(command, words[i]);
		else if (!add_markup(command, span_of(words[i]), why))
			return false;
	}
	add(command, span_of("\""));
	return true;
}

/* Returns the index of the first word of TEXT, or 0 if the command has none. */
static int find_text(char *const *words, int count)
{
	const struct span name = span_of(words[0]);
	const bool has_option =
		span_equals_ignoring_case(name, "line") && count > 1 && words[1][0] == '-';

	for (size_t i = 0; i < COUNT_OF(text_commands); i++)
		if (span_equals_ignoring_case(name, text_commands[i].name))
			return 1 + has_option + text_commands[i].words;
	return 0;
}

/* An empty argument, or one with a blank, would change where the server finds the text. */
static bool check_word(const char *word, struct reason *why)
{
	return (*word && !strpbrk(word, " \t\r\n\"")) ||
	       refuse(why, "'%s' must be one word", EXCERPT(span_of(word)));
}

/* An argument may be a list, such as a glyph's rows pasted on several lines. */
static void add_list(struct command *command, const char *list)
{
	for (; *list; list++)
		add(command, (struct span){ strchr("\r\n", *list) ? " " : list, 1 });
}

bool command_from_arguments(struct command *command, char *const *words, int count, bool is_markup,
			    struct reason *why)
{
	const int text_index = find_text(words, count);
	const bool has_text = text_index && text_index <= count;
	const int head_count = has_text ? text_index : count;

	command->length = 0;
	for (int i = 0; i < head_count; i++) {
		if ((!i || text_index) && !check_word(words[i], why))
			return false;
		add(command, span_of(i ? " " : ""));
		add_list(command, words[i]);
	}
	if (has_text && !add_text(command, words + head_count, count - head_count, is_markup, why))
		return false;
	return check_length(command, why);
}

/* After ESC [ come parameters, and then one letter or sign from @ to ~. */
static void skip_control_sequence(struct span *rest)
{
	while (rest->length && rest->bytes[0] >= ' ' && rest->bytes[0] < '@')
		*rest = span_skip(*rest, 1);
	*rest = span_skip(*rest, 1);
}

bool command_from_log_line(struct command *command, struct span line, bool is_markup,
			   struct reason *why)
{
	char name[] = "print";
	char text[LOG_TEXT_MAX + 1];
	size_t length = 0;

	while (line.length && length < LOG_TEXT_MAX) {
		if (span_strip_ignoring_case(&line, "\033[")) {
			skip_control_sequence(&line);
		} else {
			text[length++] = line.bytes[0];
			line = span_skip(line, 1);
		}
	}
	text[length] = '\0';
	return command_from_arguments(command, (char *[]){ name, text }, 2, is_markup, why);
}
