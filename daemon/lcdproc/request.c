#include "daemon/lcdproc/request.h"

#include "daemon/lcdproc/screen.h"

bool request_succeed(const struct request *request)
{
	request->client->host->send(request->client->session, span_of("success"));
	return true;
}

void request_complain(const struct request *request)
{
	client_reply(request->client, "huh? %s", request->why->text);
}

struct lcdproc_screen *request_screen(const struct request *request)
{
	struct lcdproc_screen *screen = table_find(&request->client->screens, request->words[0],
						   struct lcdproc_screen, entry);

	if (!screen)
		reason_set(request->why, "Unknown screen id"); /* Clients match this wording. */
	return screen;
}
