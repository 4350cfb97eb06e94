/* The commands that concern the session itself, and the keys. */
#include "daemon/commands/client.h"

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
	struct daemon *daemon = call->client->daemon;
	const struct span token = span_trim(call->rest);
	struct verdict verdict;

	if (!token.length)
		return refuse(call->why, "too few arguments; usage: auth TOKEN");
	if (!access_needs_token(&daemon->sessions.access, &session->peer))
		return true;
	return pool_judge_token(&daemon->sessions, &session->peer, token, &verdict, call->why) &&
	       call_delay(call, verdict.delay_ms, verdict.is_right ? admit : turn_away);
}

bool run_press(struct call *call)
{
	const struct span key = word_take(&call->rest);

	if (key.length >= KEY_NAME_SIZE)
		return refuse(call->why, "a key's name has a limit of %d bytes", KEY_NAME_SIZE - 1);
	daemon_press(call->client->daemon, key);
	return true;
}

bool run_bye(struct call *call)
{
	call->session->state = SESSION_OVER;
	return true;
}
