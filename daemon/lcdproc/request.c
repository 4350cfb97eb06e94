#include "daemon/lcdproc/request.h"

#include "daemon/lcdproc/page.h"

bool request_succeed(const struct request *request)
{
	request->client->host->send(request->client->session, span_of("success"));
	return true;
}

void request_complain(const struct request *request)
{
	client_tell(request->client, "huh? %s", request->why->text);
}

struct page *request_page(const struct request *request)
{
	struct page *page =
		table_find(&request->client->pages, request->words[0], struct page, entry);

	if (!page)
		reason_set(request->why, "Unknown screen id"); /* Clients match this wording. */
	return page;
}
