#include "daemon/commands/dispatch.h"

#include <stdlib.h>

#include "daemon/commands/batch.h"
#include "daemon/commands/client.h"
#include "daemon/commands/typeset.h"

static void host_send(void *context, struct span line)
{
	struct client *client = context;
	struct span start = line;

	client->session->pool->counts.commands_refused += span_strip_ignoring_case(&start, "huh?");
	session_send(client->session, line);
}

static const struct glyph *host_find_glyph(void *context, struct span name)
{
	struct client *client = context;
	struct reason why;
	const struct call call = client_call(client, name, 0, &why);

	return call_find_glyph(&call, name);
}

/* A client that has drawn nothing directly must not darken the screen that others draw on. */
static void host_set_backlight(void *context, enum backlight backlight)
{
	struct client *client = context;

	if (client->has_drawn)
		selection_set_backlight(&client->selection, backlight);
}

static const struct lcdproc_host host = {
	.send = host_send,
	.find_glyph = host_find_glyph,
	.set_backlight = host_set_backlight,
};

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

static bool run_direct(struct client *client, const struct command *command, struct call *call)
{
	client->session->awaits_reply = command->role == ROLE_ASKS;
	client->has_drawn |= command->role == ROLE_DRAWS;
	if (client->batch && command->role == ROLE_DRAWS)
		return batch_add(client->batch, command, call);
	return command_run(command, call);
}

enum outcome { OUTCOME_REFUSED, OUTCOME_DONE, OUTCOME_ANSWERED };

static enum outcome run_line_of_either_dialect(struct client *client, struct span line,
					       int64_t now_ms, struct reason *why)
{
	struct call call = client_call(client, line, now_ms, why);
	const bool is_admitted = session_is_admitted(client->session);

	if (is_admitted && client->lcdproc && lcdproc_client_run(client->lcdproc, line, now_ms))
		return OUTCOME_ANSWERED;

	const struct span name = word_take(&call.rest);
	const struct command *command = command_find(name);

	if (command && (is_admitted || command->role == ROLE_ADMISSION))
		return run_direct(client, command, &call) ? OUTCOME_DONE : OUTCOME_REFUSED;
	if (!is_admitted) {
		reason_set(why, "a token is needed; send auth TOKEN first");
	} else if (!client->lcdproc && span_equals_ignoring_case(name, "hello")) {
		client->lcdproc = lcdproc_client_new(client->daemon->lcdproc, &host, client,
						     client->account, why);
		client->session->gets_events |= client->lcdproc != NULL;
		if (client->lcdproc && lcdproc_client_run(client->lcdproc, line, now_ms))
			return OUTCOME_ANSWERED;
	} else {
		command_explain_unknown(name, why);
	}
	return OUTCOME_REFUSED;
}

static void dispatch_line(void *context, struct span line, enum line_status status, int64_t now_ms)
{
	struct client *client = context;
	enum outcome outcome = OUTCOME_REFUSED;
	struct reason why;

	if (status == LINE_COMPLETE && !line_is_command(line))
		return;
	if (!client->session->has_begun && is_from_a_browser(line)) {
		log_limited(&client->session->pool->log_limit, "%s: closed, as it speaks HTTP: %s",
			    client->session->peer.text, EXCERPT(line));
		client->session->pool->counts.connections_refused++;
		client->session->state = SESSION_OVER;
		return;
	}
	client->session->has_begun = client->session->awaits_reply = true;
	client->session->pool->counts.commands++;
	if (status == LINE_TOO_LONG)
		reason_set(&why, "the line is too long; the limit is %d bytes", LINE_LENGTH_MAX);
	else
		outcome = run_line_of_either_dialect(client, line, now_ms, &why);
	if (outcome == OUTCOME_REFUSED)
		client->session->awaits_reply = false;
	if (outcome != OUTCOME_ANSWERED && client->session->state == SESSION_READY)
		session_answer(client->session, outcome == OUTCOME_DONE, &why);
}

static void resume(void *context, int64_t now_ms)
{
	struct client *client = context;
	struct reason why;
	struct call call = client_call(client, span_of(""), now_ms, &why);

	session_answer(client->session, client->resume(&call), &why);
}

static void *open_client(void *context, struct session *session)
{
	struct daemon *daemon = context;
	struct client *client = malloc(sizeof *client);
	struct account *account = account_open(&daemon->ledger);

	if (!client || !account) {
		free(client);
		account_close(account);
		return NULL;
	}
	*client = (struct client){ .daemon = daemon, .session = session, .account = account };
	selection_place(&client->selection, daemon->store.home);
	return client;
}

static void close_client(void *context)
{
	struct client *client = context;

	lcdproc_client_free(client->lcdproc);
	batch_free(client->batch);
	selection_lift(&client->selection);
	account_close(client->account);
	free(client);
}

const struct interpreter command_interpreter = {
	open_client,
	close_client,
	dispatch_line,
	resume,
};
