/* `send` and `tail`: the modes that take their lines from a file or a pipe. */
#include "client/feed.h"
#include "client/library/reply.h"
#include "client/modes.h"
#include "client/picture.h"

static enum verdict translate_command(const struct options *options, struct span line,
				      enum line_status status, struct wording *command,
				      struct reason *why)
{
	(void)options;
	if (status == LINE_TOO_LONG) {
		reason_set(why, "the line is too long; the limit is %d bytes", LINE_LENGTH_MAX);
		return VERDICT_REFUSE;
	}
	/* The server would skip one more mark, and not answer a blank line behind it. */
	while (span_strip_ignoring_case(&line, "\xEF\xBB\xBF"))
		continue;
	if (!line_is_command(line))
		return VERDICT_SKIP;
	span_copy(line, command->line, sizeof command->line);
	if (command_is(command->line, "bye"))
		return VERDICT_STOP;
	return command_check_dialect(command->line, why) ? VERDICT_SEND : VERDICT_REFUSE;
}

static enum verdict translate_log_line(const struct options *options, struct span line,
				       enum line_status status, struct wording *command,
				       struct reason *why)
{
	(void)status; /* The start of an overlong line is all that would show. */
	return wording_of_log_line(command, line, options->is_markup, why) ? VERDICT_SEND
									   : VERDICT_REFUSE;
}

static enum outcome feed_path(struct link *link, const char *path, translator *translate)
{
	struct reader reader;
	struct reason why;

	if (!reader_open(&reader, path, &why))
		return fail(OUTCOME_MISUSED, "%s", why.text);
	if (link->options->mode == MODE_TAIL && reader.is_file && strcmp(path, "-") != 0)
		reader_follow(&reader, PICTURE_ROWS_MAX);

	const enum outcome outcome = feed_run(link, &reader, translate);

	reader_close(&reader);
	return outcome;
}

enum outcome run_send(struct link *link)
{
	const struct options *options = link->options;
	enum outcome worst = OUTCOME_DONE;

	if (!options->word_count)
		return feed_path(link, "-", translate_command);
	for (int i = 0; i < options->word_count && worst <= OUTCOME_REFUSED; i++) {
		const enum outcome outcome = feed_path(link, options->words[i], translate_command);

		worst = outcome > worst ? outcome : worst;
	}
	return worst;
}

enum outcome run_tail(struct link *link)
{
	const struct options *options = link->options;

	return feed_path(link, options->word_count ? options->words[0] : "-", translate_log_line);
}
