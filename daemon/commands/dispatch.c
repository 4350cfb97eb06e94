#include "daemon/commands/dispatch.h"

#include "daemon/commands/batch.h"
#include "daemon/commands/typeset.h"

static void host_send(void *context, struct span line)
{
	struct session *session = context;
	struct span start = line;

	session->hub->counts.commands_refused += span_strip_ignoring_case(&start, "huh?");
	session_send(session, line);
}

static const struct glyph *host_find_glyph(void *context, struct span name)
{
	struct session *session = context;
	struct reason why;
	const struct call call = session_call(session, name, 0, &why);

	return call_find_glyph(&call, name);
}

/* A client that has drawn nothing directly must not darken the screen that others draw on. */
static void host_set_backlight(void *context, enum backlight backlight)
{
	struct session *session = context;

	if (session->has_drawn)
		pen_set_backlight(&session->pen, backlight);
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

static bool run_direct(struct session *session, const struct command *command, struct call *call)
{
	session->awaits_reply = command->role == ROLE_ASKS;
	session->has_drawn |= command->role == ROLE_DRAWS;
	if (session->batch && command->role == ROLE_DRAWS)
		return batch_add(session->batch, command, call);
	return command_run(command, call);
}

enum outcome { OUTCOME_REFUSED, OUTCOME_DONE, OUTCOME_ANSWERED };

static enum outcome run_line_of_either_dialect(struct session *session, struct span line,
					       int64_t now_ms, struct reason *why)
{
	struct call call = session_call(session, line, now_ms, why);
	const bool is_admitted = session_is_admitted(session);

	if (is_admitted && session->lcdproc && lcdproc_client_run(session->lcdproc, line, now_ms))
		return OUTCOME_ANSWERED;

	const struct span name = word_take(&call.rest);
	const struct command *command = command_find(name);

	if (command && (is_admitted || command->role == ROLE_ADMISSION))
		return run_direct(session, command, &call) ? OUTCOME_DONE : OUTCOME_REFUSED;
	if (!is_admitted) {
		reason_set(why, "a token is needed; send auth TOKEN first");
	} else if (!session->lcdproc && span_equals_ignoring_case(name, "hello")) {
		session->lcdproc = lcdproc_client_new(session->hub->lcdproc, &host, session,
						      session->account, why);
		if (session->lcdproc && lcdproc_client_run(session->lcdproc, line, now_ms))
			return OUTCOME_ANSWERED;
	} else {
		command_explain_unknown(name, why);
	}
	return OUTCOME_REFUSED;
}

void dispatch_line(struct session *session, struct span line, enum line_status status,
		   int64_t now_ms)
{
	enum outcome outcome = OUTCOME_REFUSED;
	struct reason why;

	if (status == LINE_COMPLETE && !line_is_command(line))
		return;
	if (!session->has_begun && is_from_a_browser(line)) {
		log_limited(&session->hub->client_log, "%s: closed, as it speaks HTTP: %s",
			    session->peer.text, EXCERPT(line));
		session->hub->counts.connections_refused++;
		session->state = SESSION_OVER;
		return;
	}
	session->has_begun = session->awaits_reply = true;
	session->hub->counts.commands++;
	if (status == LINE_TOO_LONG)
		reason_set(&why, "the line is too long; the limit is %d bytes", LINE_LENGTH_MAX);
	else
		outcome = run_line_of_either_dialect(session, line, now_ms, &why);
	if (outcome == OUTCOME_REFUSED)
		session->awaits_reply = false;
	if (outcome != OUTCOME_ANSWERED && session->state == SESSION_READY)
		session_answer(session, outcome == OUTCOME_DONE, &why);
}
