/* The commands that concern the session itself, and the keys. */
#include "daemon/commands/session.h"

static bool admit(struct call *call)
{
	call->session->has_token = true;
	return true;
}

static bool turn_away(struct call *call)
{
	return refuse(call->why, "wrong token");
}

bool run_auth(struct call *call)
{
	struct session *session = call->session;
	struct hub *hub = session->hub;
	const struct span token = span_trim(call->rest);

	if (!token.length)
		return refuse(call->why, "too few arguments; usage: auth TOKEN");
	if (!access_needs_token(&hub->access, &session->peer))
		return true;
	if (access_delay_ms(&hub->access, &session->peer, call->now_ms) > TOKEN_QUEUE_MS_MAX)
		return refuse(call->why,
			      "too many wrong tokens from this address; try again later");

	const bool is_right = access_try_token(&hub->access, &session->peer, token, call->now_ms);

	if (!is_right) {
		hub->counts.wrong_tokens++;
		log_limited(&hub->client_log, "%s: wrong token", session->peer.text);
	}
	return session_delay(call, access_delay_ms(&hub->access, &session->peer, call->now_ms),
			     is_right ? admit : turn_away);
}

bool run_press(struct call *call)
{
	const struct span key = word_take(&call->rest);

	if (key.length >= KEY_NAME_SIZE)
		return refuse(call->why, "a key's name has a limit of %d bytes", KEY_NAME_SIZE - 1);
	hub_press(call->session->hub, key);
	return true;
}

bool run_bye(struct call *call)
{
	call->session->state = SESSION_OVER;
	return true;
}
