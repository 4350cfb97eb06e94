#include "daemon/commands/dispatch.h"

#include <stdlib.h>

#include "daemon/commands/batch.h"
#include "daemon/commands/client.h"
#include "daemon/commands/handlers.h"
#include "daemon/commands/table.h"
#include "daemon/state/state.h"

enum outcome { OUTCOME_REFUSED, OUTCOME_DONE, OUTCOME_ANSWERED };

static struct call call_of(struct client *client, struct span rest, int64_t now_ms,
			   struct reason *why)
{
	return (struct call){
		.client = client,
		.daemon = client->daemon,
		.session = client->session,
		.account = client->account,
		.selection = &client->selection,
		.rest = rest,
		.now_ms = now_ms,
		.why = why,
	};
}

static bool run_or_hold_back(const struct command *command, struct call *call)
{
	struct client *client = call->client;

	if (command->role == ROLE_DRAWS && client->has_lost_selection)
		return refuse(call->why, "no pane is selected, as the last pane or screen was "
					 "refused; select one first");
	if (!command_is_held_back(command))
		return command_run(command, call);
	if (client->batch)
		return batch_add(client->batch, command, call);
	state_note_change(call->daemon->state);
	return command_run(command, call);
}

static bool run_direct(const struct command *command, struct call *call)
{
	struct client *client = call->client;
	const bool is_done = run_or_hold_back(command, call);

	call->session->awaits_reply = command->role == ROLE_ASKS;
	client->has_drawn |= is_done && command->role <= ROLE_ALERTS;
	if (command->role == ROLE_SELECTS)
		client->has_lost_selection = !is_done;
	if (!client->batch)
		selection_trim(&client->selection);
	return is_done;
}

static void host_send(void *context, struct span line)
{
	const struct client *client = context;
	struct span start = line;

	client->session->pool->counts.commands_refused += span_strip_ignoring_case(&start, "huh?");
	session_send(client->session, line);
}

static void host_send_event(void *context, struct span line, enum event_timing timing)
{
	const struct client *client = context;

	if (timing == EVENT_APART)
		session_send_apart(client->session, line);
	else
		session_send_event(client->session, line);
}

static struct palette *host_find_glyph(void *context, struct span name, symbol_t *symbol)
{
	struct client *client = context;
	struct reason why;
	const struct call call = call_of(client, name, 0, &why);
	const struct glyph_scope scope = call_glyph_scope(&call);
	const struct glyph *glyph = glyph_scope_find(&scope, name, &why);

	if (!glyph)
		return NULL;
	*symbol = symbol_of(SYMBOL_GLYPH, glyph->index);
	return *scope.palette;
}

static bool light_lcdproc_screens(struct call *call)
{
	if (!call->selection->original)
		lcdproc_client_set_backlight(call->client->lcdproc, call->rest);
	return true;
}

static bool light_both_kinds_of_screen(struct call *call)
{
	light_lcdproc_screens(call);
	store_set_backlight(call_pane(call)->screen, lcdproc_client_is_dark(call->client->lcdproc)
							     ? BACKLIGHT_OFF
							     : BACKLIGHT_ON);
	return true;
}

/*
 * Both dialects have `backlight`, so LCDproc's is run as a direct command, which a batch can hold
 * back. A client that has drawn nothing directly must not darken the screen that others draw on.
 */
static bool host_run_backlight(void *context, struct span word, int64_t now_ms, struct reason *why)
{
	static const struct command own = { "backlight",	   "", 1, 1, ROLE_SETS,
					    light_lcdproc_screens, "" };
	static const struct command both = { "backlight", "",	      1,
					     1,		  ROLE_DRAWS, light_both_kinds_of_screen,
					     "" };
	struct client *client = context;
	struct call call = call_of(client, word, now_ms, why);

	return run_or_hold_back(client->has_drawn && !client->has_lost_selection ? &both : &own,
				&call);
}

static const struct lcdproc_host host = {
	.send = host_send,
	.send_event = host_send_event,
	.find_glyph = host_find_glyph,
	.run_backlight = host_run_backlight,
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

	struct call call = call_of(client, line, now_ms, why);
	const struct span name = word_take(&call.rest);
	const struct command *command = command_find(name);

	if (command && (is_admitted || command->role == ROLE_ADMISSION))
		return run_direct(command, &call) ? OUTCOME_DONE : OUTCOME_REFUSED;
	if (!is_admitted) {
		reason_set(why, "a token is needed; send auth TOKEN first");
		client->has_lost_selection |= command && command->role == ROLE_SELECTS;
	} else if (!client->lcdproc && span_equals_ignoring_case(name, "hello")) {
		client->lcdproc = lcdproc_client_new(client->daemon->lcdproc, &host, client,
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
	struct call call = call_of(client, span_of(""), now_ms, &why);
	const bool is_done = client->resume(&call);

	if (client->session->state == SESSION_READY)
		session_answer(client->session, is_done, &why);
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
	/* The state file holds what many clients made, each within its own limit. */
	if (session->owner_kind->kind == SESSION_OF_STATE)
		account_set_mode(account, ACCOUNT_UNLIMITED);
	*client = (struct client){ .daemon = daemon, .session = session, .account = account };
	selection_init(&client->selection, &daemon->store, account);
	list_init(&client->keys.link);
	table_init(&client->keys.names);
	return client;
}

static void close_client(void *context)
{
	struct client *client = context;

	list_remove(&client->keys.link);
	keyset_clear(&client->keys.names);
	batch_free(client->batch);
	lcdproc_client_free(client->lcdproc);
	selection_finish(&client->selection);
	account_close(client->account);
	free(client);
}

const struct interpreter command_interpreter = {
	.open = open_client,
	.close = close_client,
	.is_barrier = is_barrier,
	.is_change = is_change,
	.run_line = dispatch_line,
	.resume = resume,
};
