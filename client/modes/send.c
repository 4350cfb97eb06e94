/* `send` and `tail`: the modes that take their lines from a file or a pipe. */
#include "client/connection/pipeline.h"
#include "client/library/reply.h"
#include "client/modes/modes.h"
#include "client/render/frame.h"

static enum verdict translate_command(const struct options *options, struct span line,
				      enum line_status status, struct command *command,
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
				       enum line_status status, struct command *command,
				       struct reason *why)
{
	(void)status; /* The start of an overlong line is all that would show. */
	return command_from_log_line(command, line, options->is_markup, why) ? VERDICT_SEND
									     : VERDICT_REFUSE;
}

static enum outcome pipeline_path(struct connection *connection, const char *path,
				  translator *translate)
{
	struct reader reader;
	struct reason why;

	if (!reader_open(&reader, path, &why))
		return fail(OUTCOME_MISUSED, "%s", why.text);
	if (connection->options->mode == MODE_TAIL && reader.is_file && strcmp(path, "-") != 0)
		reader_follow(&reader, FRAME_ROWS_MAX);

	const enum outcome outcome = pipeline_run(connection, &reader, translate);

	reader_close(&reader);
	return outcome;
}

enum outcome run_send(struct connection *connection)
{
	const struct options *options = connection->options;
	enum outcome worst = OUTCOME_DONE;

	if (!options->word_count)
		return pipeline_path(connection, "-", translate_command);
	for (int i = 0; i < options->word_count && worst <= OUTCOME_REFUSED; i++) {
		const enum outcome outcome =
			pipeline_path(connection, options->words[i], translate_command);

		worst = outcome > worst ? outcome : worst;
	}
	return worst;
}

enum outcome run_tail(struct connection *connection)
{
	const struct options *options = connection->options;

	return pipeline_path(connection, options->word_count ? options->words[0] : "-",
			     translate_log_line);
}
