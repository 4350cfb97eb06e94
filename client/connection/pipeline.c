#include "client/connection/pipeline.h"

#include <stdio.h>

#include "client/connection/backlog.h"
#include "client/library/reply.h"

enum { FOLLOW_INTERVAL_MS = 200 };

struct pipeline {
	struct connection *connection;
	struct reader *reader;
	translator *translate;
	struct backlog backlog;
	struct deadline answer_deadline;  /* For the next answer on this connection. */
	struct deadline give_up_deadline; /* For the next answer on any. */
	struct deadline next_read;	  /* At a followed file. */
	bool is_connected, has_been_answered;
	bool is_input_over, has_failed;
	enum outcome outcome;
};

static void give_up(struct pipeline *pipeline, enum outcome outcome)
{
	pipeline->has_failed = true;
	pipeline->outcome = outcome;
}

static void report_line(struct pipeline *pipeline, unsigned long number, const char *cause)
{
	report("%s:%lu: %s", pipeline->reader->name, number, cause);
	pipeline->outcome = OUTCOME_REFUSED;
}

static void restart_timeouts(struct pipeline *pipeline)
{
	pipeline->answer_deadline = pipeline->give_up_deadline =
		deadline_in(pipeline->connection->options->timeout_ms);
}

static void take_line(struct pipeline *pipeline, struct span line, enum line_status status)
{
	const unsigned long number = pipeline->reader->scanner.number;
	struct command command;
	struct reason why;

	switch (pipeline->translate(pipeline->connection->options, line, status, &command, &why)) {
	case VERDICT_SEND:
		if (!backlog_is_waiting(&pipeline->backlog))
			restart_timeouts(pipeline);
		if (!backlog_add(&pipeline->backlog, command.line, number))
			give_up(pipeline, fail(OUTCOME_MISUSED, "out of memory"));
		break;
	case VERDICT_REFUSE:
		report_line(pipeline, number, why.text);
		break;
	case VERDICT_STOP:
		pipeline->is_input_over = true;
		break;
	case VERDICT_SKIP:
		break;
	}
}

/* Returns true if the reader has no whole line left, and should be filled. */
static bool take_lines(struct pipeline *pipeline)
{
	while (!pipeline->is_input_over && !backlog_is_full(&pipeline->backlog)) {
		struct span line;
		const enum line_status status = reader_next(pipeline->reader, &line);

		if (status != LINE_INCOMPLETE)
			take_line(pipeline, line, status);
		else if (reader_is_over(pipeline->reader))
			pipeline->is_input_over = true;
		else
			return true;
	}
	return false;
}

static void queue_commands(struct pipeline *pipeline)
{
	struct backlog *backlog = &pipeline->backlog;

	while (backlog->sent < backlog->end &&
	       lcdmux_queue(pipeline->connection->lcd,
			    backlog_at(backlog, backlog->sent)->command) == LCDMUX_OK)
		backlog->sent++;
}

/* A negative wait has no end, as for poll(). */
static int shorter_wait(int wait_ms, struct deadline deadline)
{
	const int left_ms = deadline_left_ms(deadline);

	return wait_ms < 0 || left_ms < wait_ms ? left_ms : wait_ms;
}

/*
 * A file is not sent twice. Other input gives up at the time-out only if it has ended, or if the
 * server has never answered at all, in which case it is probably some other program.
 */
static bool is_worth_another_try(const struct pipeline *pipeline)
{
	const struct reader *reader = pipeline->reader;

	if (pipeline->connection->options->waits)
		return true;
	if (reader->is_file && !reader->is_followed)
		return false;
	return deadline_left_ms(pipeline->give_up_deadline) ||
	       !backlog_is_waiting(&pipeline->backlog) ||
	       (pipeline->has_been_answered && !pipeline->is_input_over);
}

static void lose_connection(struct pipeline *pipeline, const char *cause)
{
	struct backlog *backlog = &pipeline->backlog;

	pipeline->is_connected = false;
	backlog_rewind(backlog);
	if (is_worth_another_try(pipeline)) {
		if (connection_back_off(pipeline->connection))
			report("%s (reconnecting)", cause);
		/* The last try falls at the time-out, and not a whole back-off after it. */
		if (pipeline->is_input_over && deadline_left_ms(pipeline->give_up_deadline))
			pipeline->connection->next_try = deadline_in(shorter_wait(
				pipeline->connection->backoff_ms, pipeline->give_up_deadline));
		return;
	}
	report("%s", cause);
	if (backlog_is_waiting(backlog))
		report("%s:%lu: this line and those after it may not have run",
		       pipeline->reader->name, backlog_at(backlog, backlog->answered)->line_number);
	give_up(pipeline, OUTCOME_UNREACHABLE);
}

static void reconnect(struct pipeline *pipeline)
{
	const enum lcdmux_status status = connection_connect(pipeline->connection);

	if (status == LCDMUX_DISCONNECTED) {
		lose_connection(pipeline, lcdmux_error(pipeline->connection->lcd));
	} else if (status != LCDMUX_OK) {
		give_up(pipeline, connection_outcome(pipeline->connection, status));
	} else {
		pipeline->is_connected = true;
		pipeline->answer_deadline = deadline_in(pipeline->connection->options->timeout_ms);
	}
}

static void take_reply(struct pipeline *pipeline, const char *line)
{
	struct backlog *backlog = &pipeline->backlog;
	const enum reply_kind kind = reply_kind_of(line);

	if (kind == REPLY_DATA || kind == REPLY_EVENT) {
		report_data(span_of(line));
		return;
	}
	if (backlog->answered == backlog->sent) { /* The server turns this client away. */
		give_up(pipeline,
			fail(OUTCOME_REFUSED, "%s",
			     kind == REPLY_REFUSAL ? reply_reason(line) : "an answer unasked"));
		return;
	}
	if (kind == REPLY_REFUSAL)
		report_line(pipeline, backlog_at(backlog, backlog->answered)->line_number,
			    reply_reason(line));
	backlog_answer(backlog, kind == REPLY_SUCCESS, &pipeline->connection->setup);
	pipeline->has_been_answered = true;
	if (connection_recover(pipeline->connection))
		report("connected again");
}

static bool is_finished(const struct pipeline *pipeline)
{
	return pipeline->has_failed ||
	       (pipeline->is_input_over && !backlog_is_waiting(&pipeline->backlog));
}

/* Returns true if anything was answered, or the connection ended. */
static bool exchange(struct pipeline *pipeline)
{
	const uint64_t answered_before = pipeline->backlog.answered;
	enum lcdmux_status status = LCDMUX_OK;
	const char *line;

	queue_commands(pipeline);
	while (!is_finished(pipeline) &&
	       !(status = lcdmux_receive(pipeline->connection->lcd, 0, &line)))
		take_reply(pipeline, line);
	fflush(stdout);

	const bool has_moved = pipeline->backlog.answered != answered_before;

	if (has_moved)
		restart_timeouts(pipeline);
	if (status == LCDMUX_DISCONNECTED)
		lose_connection(pipeline, lcdmux_error(pipeline->connection->lcd));
	else if (backlog_is_waiting(&pipeline->backlog) &&
		 !deadline_left_ms(pipeline->answer_deadline))
		lose_connection(pipeline, "timed out, with no answer from the server");
	return has_moved || !pipeline->is_connected;
}

/* Sleeps until there is something to do, and reads the input if that is it. */
static void await_work(struct pipeline *pipeline, bool wants_input)
{
	/* poll() says that a file is always readable, even at its end. */
	const bool is_pausing = wants_input && deadline_left_ms(pipeline->next_read);
	struct pollfd waits[] = {
		{ wants_input && !is_pausing ? pipeline->reader->descriptor : -1, POLLIN, 0 },
		pipeline->is_connected ? lcdmux_pollfd(pipeline->connection->lcd)
				       : (struct pollfd){ .fd = -1 },
	};
	int wait_ms = is_pausing ? deadline_left_ms(pipeline->next_read) : -1;
	struct reason why;

	if (!pipeline->is_connected)
		wait_ms = shorter_wait(wait_ms, pipeline->connection->next_try);
	else if (backlog_is_waiting(&pipeline->backlog))
		wait_ms = shorter_wait(wait_ms, pipeline->answer_deadline);
	if (poll(waits, COUNT_OF(waits), wait_ms) <= 0 || !waits[0].revents)
		return;
	if (!reader_fill(pipeline->reader, &why))
		give_up(pipeline, fail(OUTCOME_MISUSED, "%s", why.text));
	if (pipeline->reader->is_at_end)
		pipeline->next_read = deadline_in(FOLLOW_INTERVAL_MS);
}

enum outcome pipeline_run(struct connection *connection, struct reader *reader,
			  translator *translate)
{
	struct pipeline pipeline = { .connection = connection,
				     .reader = reader,
				     .translate = translate,
				     .is_connected = true };

	while (!is_finished(&pipeline)) {
		const bool wants_input = take_lines(&pipeline);

		if (!pipeline.is_connected && !deadline_left_ms(connection->next_try))
			reconnect(&pipeline);
		if (!(pipeline.is_connected && exchange(&pipeline)) && !is_finished(&pipeline))
			await_work(&pipeline, wants_input);
	}
	if (pipeline.backlog.is_in_batch && !pipeline.has_failed)
		report_line(&pipeline,
			    backlog_at(&pipeline.backlog, pipeline.backlog.kept)->line_number,
			    "begin has no commit");
	backlog_free(&pipeline.backlog);
	return pipeline.outcome;
}
