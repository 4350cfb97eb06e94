/* `send`: the commands in files or a pipe. */
#include "client/connection/pipeline.h"
#include "client/modes/modes.h"

static enum outcome send_file(struct connection *connection, const char *path)
{
	struct reader reader;
	struct reason why;

	if (!reader_open(&reader, path, &why))
		return fail(OUTCOME_MISUSED, "%s", why.text);

	const enum outcome outcome = pipeline_run(connection, &reader);

	reader_close(&reader);
	return outcome;
}

enum outcome run_send(struct connection *connection)
{
	const struct options *options = connection->options;
	enum outcome worst = connection_open(connection);

	if (worst != OUTCOME_DONE)
		return worst;
	if (!options->word_count)
		return send_file(connection, "-");
	for (int i = 0; i < options->word_count && worst <= OUTCOME_REFUSED; i++) {
		const enum outcome outcome = send_file(connection, options->words[i]);

		worst = outcome > worst ? outcome : worst;
	}
	return worst;
}
