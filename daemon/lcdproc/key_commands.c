#include "daemon/lcdproc/keyset.h"
#include "daemon/lcdproc/request.h"
#include "daemon/lcdproc/screen.h"

static bool check_free(const struct request *request, struct span key, enum key_claim claim)
{
	const enum key_claim conflict = claim == KEY_EXCLUSIVE ? KEY_SHARED : KEY_EXCLUSIVE;

	list_for_each(struct lcdproc_client, client, &request->client->lcdproc->clients, link)
		if (keyset_claim(&client->keys, key) >= conflict)
			return refuse(request->why, "Could not reserve key \"%s\": it is taken",
				      EXCERPT(key));
	return true;
}

bool answer_client_add_key(const struct request *request)
{
	struct lcdproc_client *client = request->client;
	struct span option = request->words[0];
	const bool has_option = span_strip_ignoring_case(&option, "-");
	enum key_claim claim = KEY_SHARED;

	if (has_option && span_equals(option, "exclusively"))
		claim = KEY_EXCLUSIVE;
	else if (has_option && !span_equals(option, "shared"))
		complain(request, "Invalid option: -%s", EXCERPT(option));
	for (int i = has_option; i < request->count; i++) {
		const struct span key = request->words[i];

		if (!check_free(request, key, claim) ||
		    !keyset_add(&client->keys, key, claim, client->account, request->why))
			request_complain(request);
	}
	return request_succeed(request);
}

bool answer_client_del_key(const struct request *request)
{
	for (int i = 0; i < request->count; i++)
		keyset_remove(&request->client->keys, request->words[i]);
	return request_succeed(request);
}

bool answer_key_add(const struct request *request)
{
	struct lcdproc_screen *screen = request_screen(request);

	if (!screen)
		return false;
	for (int i = 1; i < request->count; i++)
		if (!keyset_add(&screen->keys, request->words[i], KEY_SHARED,
				request->client->account, request->why))
			request_complain(request);
	return request_succeed(request);
}

/* Unlike the other three, it answers once for each key. */
bool answer_key_del(const struct request *request)
{
	struct lcdproc_screen *screen = request_screen(request);

	if (!screen)
		return false;
	for (int i = 1; i < request->count; i++) {
		if (keyset_remove(&screen->keys, request->words[i]))
			request_succeed(request);
		else
			complain(request, "this screen has no key \"%s\"",
				 EXCERPT(request->words[i]));
	}
	return true;
}
