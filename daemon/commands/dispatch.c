#include "daemon/commands/dispatch.h"

#include "daemon/commands/client.h"
#include "daemon/commands/handlers.h"
#include "daemon/commands/lcdproc_host.h"
#include "daemon/commands/table.h"

enum outcome { OUTCOME_REFUSED, OUTCOME_DONE, OUTCOME_ANSWERED };

static bool run_direct(const struct command *command, struct call *call)
{
	struct client *client = call->client;
	const bool is_done = client_run(command, call);

	call->session->awaits_reply = command->role == ROLE_ASKS;
	client->has_drawn |= is_done && command_counts_as_drawing(command);
	if (command->role == ROLE_SELECTS)
		client->has_lost_selection = !is_done;
	if (!client->batch && client->selection.new_usage_count)
		selection_trim(&client->selection);
	return is_done;
}

/*
 * Any web page can make a browser send a request here, with commands in its body. The page chooses
 * how long the first line is, so only its start can be relied on.
 */
static bool is_from_a_browser(struct span line)
{
	static const char *const starts[] = {
		"GET ",	    "HEAD ",	"POST ",  "PUT ", "PATCH ",  "DELETE ",
		"OPTIONS ", "CONNECT ", "TRACE ", "PRI ", "\x16\x03" /* TLS */
	};

	for (size_t i = 0; i < COUNT_OF(starts); i++)
		if (span_equals(span_head(line, span_of(starts[i]).length), starts[i]))
			return true;
	if (command_find(word_take(&line)))
		return false;
	word_take(&line);
	line = span_skip_blanks(line);
	return span_strip_ignoring_case(&line, "HTTP/");
}

static bool run_lcdproc(const struct client *client, struct span line, int64_t now_ms)
{
	if (!client->lcdproc || !lcdproc_client_run(client->lcdproc, line, now_ms))
		return false;
	client->session->gets_events = true;
	session_count_round_trip(client->session, now_ms);
	return true;
}

static enum outcome run_either_dialect(struct client *client, struct span line, int64_t now_ms,
				       struct reason *why)
{
	const bool is_admitted = session_is_admitted(client->session);

	if (is_admitted && run_lcdproc(client, line, now_ms))
		return OUTCOME_ANSWERED;

	struct call call = client_call(client, line, now_ms, why);
	const struct span name = word_take(&call.rest);
	const struct command *command = command_find(name);

	if (command && (is_admitted || command->role == ROLE_ADMISSION))
		return run_direct(command, &call) ? OUTCOME_DONE : OUTCOME_REFUSED;
	if (!is_admitted) {
		reason_set(why, "a token is needed; send auth TOKEN first");
		client->has_lost_selection |= command && command->role == ROLE_SELECTS;
	} else if (!client->lcdproc && span_equals_ignoring_case(name, "hello")) {
		client->lcdproc =
			lcdproc_client_new(client->daemon->lcdproc, &client_as_lcdproc_host, client,
					   client->account, why);
		if (run_lcdproc(client, line, now_ms))
			return OUTCOME_ANSWERED;
	} else {
		command_explain_unknown(name, why);
	}
	return OUTCOME_REFUSED;
}

static bool is_barrier(struct span line)
{
	const struct span name = word_take(&line);
	const struct command *command = command_find(name);

	return command ? command->role == ROLE_ASKS : span_equals_ignoring_case(name, "noop");
}

static bool is_change(struct span line)
{
	const struct command *command = command_find(word_take(&line));

	return command && (command_is_held_back(command) || command->run == run_commit ||
			   command->run == run_reset);
}

static void refuse_long_line(struct client *client, struct span start, struct reason *why)
{
	const struct command *command = command_find(word_take(&start));

	client->has_lost_selection |= command && command->role == ROLE_SELECTS;
	reason_set(why, "the line is too long; the limit is %d bytes", LINE_LENGTH_MAX);
}

static void dispatch_line(void *context, struct span line, enum line_status status, int64_t now_ms)
{
	struct client *client = context;
	struct session *session = client->session;
	enum outcome outcome = OUTCOME_REFUSED;
	struct reason why;

	if (status == LINE_COMPLETE && !line_is_command(line))
		return;
	if (!session->has_begun && is_from_a_browser(line)) {
		log_limited(&session->pool->log_limit, "%s: closed, as it speaks HTTP: %s",
			    session->peer.text, EXCERPT(line));
		session->pool->counts.connections_refused++;
		session->state = SESSION_OVER;
		return;
	}
	session->has_begun = session->awaits_reply = true;
	session->pool->counts.commands++;
	if (status == LINE_TOO_LONG)
		refuse_long_line(client, line, &why);
	else
		outcome = run_either_dialect(client, line, now_ms, &why);
	if (outcome == OUTCOME_REFUSED)
		session->awaits_reply = false;
	if (outcome != OUTCOME_ANSWERED && session->state == SESSION_READY)
		session_answer(session, outcome == OUTCOME_DONE, &why);
}

static void resume(void *context, int64_t now_ms)
{
	struct client *client = context;
	struct reason why;
	struct call call = client_call(client, span_of(""), now_ms, &why);
	const bool is_done = client->resume(&call);

	if (client->session->state == SESSION_READY)
		session_answer(client->session, is_done, &why);
}

const struct interpreter command_interpreter = {
	.open = client_open,
	.close = client_close,
	.is_barrier = is_barrier,
	.is_change = is_change,
	.run_line = dispatch_line,
	.resume = resume,
};
