#include "client/feed.h"

#include <stdio.h>

#include "client/backlog.h"
#include "client/library/reply.h"

enum { FOLLOW_INTERVAL_MS = 200 };

struct feed {
	struct link *link;
	struct reader *reader;
	translator *translate;
	struct backlog backlog;
	struct deadline patience;    /* For the next answer on this connection. */
	struct deadline last_chance; /* For the next answer on any. */
	struct deadline next_look;   /* At a followed file. */
	bool is_connected, has_been_answered;
	bool is_input_over, has_failed;
	enum outcome outcome;
};

static void give_up(struct feed *feed, enum outcome outcome)
{
	feed->has_failed = true;
	feed->outcome = outcome;
}

static void report_line(struct feed *feed, unsigned long number, const char *cause)
{
	report("%s:%lu: %s", feed->reader->name, number, cause);
	feed->outcome = OUTCOME_REFUSED;
}

static void renew_patience(struct feed *feed)
{
	feed->patience = feed->last_chance = deadline_in(feed->link->options->timeout_ms);
}

static void take_line(struct feed *feed, struct span line, enum line_status status)
{
	const unsigned long number = feed->reader->scanner.number;
	struct wording command;
	struct reason why;

	switch (feed->translate(feed->link->options, line, status, &command, &why)) {
	case VERDICT_SEND:
		if (!backlog_is_waiting(&feed->backlog))
			renew_patience(feed);
		if (!backlog_add(&feed->backlog, command.line, number))
			give_up(feed, fail(OUTCOME_MISUSED, "out of memory"));
		break;
	case VERDICT_REFUSE:
		report_line(feed, number, why.text);
		break;
	case VERDICT_STOP:
		feed->is_input_over = true;
		break;
	case VERDICT_SKIP:
		break;
	}
}

/* Returns true if the reader has run dry, and should be filled. */
static bool take_lines(struct feed *feed)
{
	while (!feed->is_input_over && !backlog_is_full(&feed->backlog)) {
		struct span line;
		const enum line_status status = reader_next(feed->reader, &line);

		if (status != LINE_INCOMPLETE)
			take_line(feed, line, status);
		else if (reader_is_over(feed->reader))
			feed->is_input_over = true;
		else
			return true;
	}
	return false;
}

static void queue_commands(struct feed *feed)
{
	struct backlog *backlog = &feed->backlog;

	while (backlog->sent < backlog->end &&
	       lcdmux_queue(feed->link->lcd, backlog_at(backlog, backlog->sent)->command) ==
		       LCDMUX_OK)
		backlog->sent++;
}

/* A negative wait has no end, as for poll(). */
static int shorter_wait(int wait_ms, struct deadline deadline)
{
	const int left_ms = deadline_left_ms(deadline);

	return wait_ms < 0 || left_ms < wait_ms ? left_ms : wait_ms;
}

/* Input that has an end must not wait for ever, and nor must a server that never was one. */
static bool is_worth_another_try(const struct feed *feed)
{
	const struct reader *reader = feed->reader;

	if (feed->link->options->waits)
		return true;
	if (reader->is_file && !reader->is_followed)
		return false;
	return deadline_left_ms(feed->last_chance) || !backlog_is_waiting(&feed->backlog) ||
	       (feed->has_been_answered && !feed->is_input_over);
}

static void lose_connection(struct feed *feed, const char *cause)
{
	struct backlog *backlog = &feed->backlog;

	feed->is_connected = false;
	backlog_rewind(backlog);
	if (is_worth_another_try(feed)) {
		if (link_back_off(feed->link))
			report("%s (reconnecting)", cause);
		/* The last try falls at the time-out, and not a whole back-off after it. */
		if (feed->is_input_over && deadline_left_ms(feed->last_chance))
			feed->link->next_try = deadline_in(
				shorter_wait(feed->link->backoff_ms, feed->last_chance));
		return;
	}
	report("%s", cause);
	if (backlog_is_waiting(backlog))
		report("%s:%lu: this line and those after it may not have run", feed->reader->name,
		       backlog_at(backlog, backlog->answered)->line_number);
	give_up(feed, OUTCOME_UNREACHABLE);
}

static void reconnect(struct feed *feed)
{
	const enum lcdmux_status status = link_connect(feed->link);

	if (status == LCDMUX_DISCONNECTED) {
		lose_connection(feed, lcdmux_error(feed->link->lcd));
	} else if (status != LCDMUX_OK) {
		give_up(feed, link_outcome(feed->link, status));
	} else {
		feed->is_connected = true;
		feed->patience = deadline_in(feed->link->options->timeout_ms);
	}
}

static void take_reply(struct feed *feed, const char *line)
{
	struct backlog *backlog = &feed->backlog;
	const enum reply_kind kind = reply_kind_of(line);

	if (kind == REPLY_DATA || kind == REPLY_EVENT) {
		report_data(span_of(line));
		return;
	}
	if (backlog->answered == backlog->sent) { /* The server turns this client away. */
		give_up(feed,
			fail(OUTCOME_REFUSED, "%s",
			     kind == REPLY_REFUSAL ? reply_reason(line) : "an answer unasked"));
		return;
	}
	if (kind == REPLY_REFUSAL)
		report_line(feed, backlog_at(backlog, backlog->answered)->line_number,
			    reply_reason(line));
	backlog_answer(backlog, kind == REPLY_SUCCESS, &feed->link->place);
	feed->has_been_answered = true;
	if (link_recover(feed->link))
		report("connected again");
}

static bool is_finished(const struct feed *feed)
{
	return feed->has_failed || (feed->is_input_over && !backlog_is_waiting(&feed->backlog));
}

/* Returns true if anything was answered, or the connection ended. */
static bool exchange(struct feed *feed)
{
	const uint64_t answered_before = feed->backlog.answered;
	enum lcdmux_status status = LCDMUX_OK;
	const char *line;

	queue_commands(feed);
	while (!is_finished(feed) && !(status = lcdmux_receive(feed->link->lcd, 0, &line)))
		take_reply(feed, line);
	fflush(stdout);

	const bool has_moved = feed->backlog.answered != answered_before;

	if (has_moved)
		renew_patience(feed);
	if (status == LCDMUX_DISCONNECTED)
		lose_connection(feed, lcdmux_error(feed->link->lcd));
	else if (backlog_is_waiting(&feed->backlog) && !deadline_left_ms(feed->patience))
		lose_connection(feed, "timed out, with no answer from the server");
	return has_moved || !feed->is_connected;
}

/* Sleeps until there is something to do, and reads the input if that is it. */
static void await_work(struct feed *feed, bool wants_input)
{
	/* poll() says that a file is always readable, even at its end. */
	const bool is_resting = wants_input && deadline_left_ms(feed->next_look);
	struct pollfd waits[] = {
		{ wants_input && !is_resting ? feed->reader->descriptor : -1, POLLIN, 0 },
		feed->is_connected ? lcdmux_pollfd(feed->link->lcd) : (struct pollfd){ .fd = -1 },
	};
	int wait_ms = is_resting ? deadline_left_ms(feed->next_look) : -1;
	struct reason why;

	if (!feed->is_connected)
		wait_ms = shorter_wait(wait_ms, feed->link->next_try);
	else if (backlog_is_waiting(&feed->backlog))
		wait_ms = shorter_wait(wait_ms, feed->patience);
	if (poll(waits, COUNT_OF(waits), wait_ms) <= 0 || !waits[0].revents)
		return;
	if (!reader_fill(feed->reader, &why))
		give_up(feed, fail(OUTCOME_MISUSED, "%s", why.text));
	if (feed->reader->is_at_end)
		feed->next_look = deadline_in(FOLLOW_INTERVAL_MS);
}

enum outcome feed_run(struct link *link, struct reader *reader, translator *translate)
{
	struct feed feed = {
		.link = link, .reader = reader, .translate = translate, .is_connected = true
	};

	while (!is_finished(&feed)) {
		const bool wants_input = take_lines(&feed);

		if (!feed.is_connected && !deadline_left_ms(link->next_try))
			reconnect(&feed);
		if (!(feed.is_connected && exchange(&feed)) && !is_finished(&feed))
			await_work(&feed, wants_input);
	}
	if (feed.backlog.is_in_batch && !feed.has_failed)
		report_line(&feed, backlog_at(&feed.backlog, feed.backlog.kept)->line_number,
			    "begin has no commit");
	backlog_free(&feed.backlog);
	return feed.outcome;
}
