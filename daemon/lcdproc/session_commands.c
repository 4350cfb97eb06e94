#include "daemon/lcdproc/request.h"

enum { SLEEP_SECONDS_MAX = 60 };

static void ignore_arguments(const struct request *request)
{
	if (request->count)
		complain(request, "extra parameters ignored");
}

bool answer_hello(const struct request *request)
{
	const struct geometry *geometry = &client_config(request->client)->module.geometry;

	ignore_arguments(request);
	client_reply(request->client,
		     "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid 5 cellhgt 8",
		     geometry->columns, geometry->rows);
	return true;
}

bool answer_client_set(const struct request *request)
{
	struct lcdproc_client *client = request->client;
	const struct span name = span_head(request->words[1], ID_LENGTH_MAX);

	if (!span_equals(argument_without_dash(request->words[0]), "name")) {
		complain(request, "invalid parameter (%s)", EXCERPT(request->words[0]));
		return refuse(request->why, "invalid parameter (%s)", EXCERPT(name));
	}
	memcpy(client->name, name.bytes, name.length);
	client->name_length = name.length;
	client->has_name = true;
	return request_succeed(request);
}

bool answer_noop(const struct request *request)
{
	client_reply(request->client, "noop complete");
	return true;
}

bool answer_info(const struct request *request)
{
	ignore_arguments(request);
	client_reply(request->client, "lcdmux " LCDMUX_VERSION);
	return true;
}

bool answer_backlight(const struct request *request)
{
	struct lcdproc_client *client = request->client;
	enum lcdproc_backlight backlight = LCDPROC_BACKLIGHT_OPEN;

	/* LCDd also answers `success` to a word that it does not know. */
	if (lcdproc_backlight_set(&backlight, request->words[0]) &&
	    !client->host->run_backlight(client->session, request->words[0], request->now_ms,
					 request->why))
		return false;
	return request_succeed(request);
}

/* An HD44780 has no outputs to set. */
bool answer_output(const struct request *request)
{
	const struct span word = request->words[0];
	int bits;

	if (!span_equals(word, "on") && !span_equals(word, "off") && !argument_to_int(word, &bits))
		return refuse(request->why, "invalid parameter (%s)", EXCERPT(word));
	return request_succeed(request);
}

/* LCDd does not pause, and says so. A client written for it does not expect a pause either. */
bool answer_sleep(const struct request *request)
{
	int seconds;

	if (!argument_to_int(request->words[0], &seconds))
		return refuse(request->why, "invalid parameter (%s)", EXCERPT(request->words[0]));
	client_reply(request->client, "sleeping %d seconds", clamp(seconds, 1, SLEEP_SECONDS_MAX));
	return refuse(request->why, "ignored, as by LCDd; pause in the client instead");
}
