#include "client/library/handle.h"

#include <stdlib.h>

#include "client/library/socket.h"

enum { TIMEOUT_DEFAULT_MS = 5000 };

struct lcdmux *lcdmux_new(void)
{
	struct lcdmux *lcd = calloc(1, sizeof *lcd);

	if (lcd) {
		lcd->descriptor = -1;
		lcd->timeout_ms = TIMEOUT_DEFAULT_MS;
	}
	return lcd;
}

void lcdmux_free(struct lcdmux *lcd)
{
	if (!lcd)
		return;
	stream_close(lcd);
	free(lcd->data);
	free(lcd);
}

void lcdmux_set_timeout(struct lcdmux *lcd, int timeout_ms)
{
	lcd->timeout_ms = timeout_ms > 0 ? timeout_ms : TIMEOUT_DEFAULT_MS;
}

static const char *setting(const char *given, const char *variable, const char *fallback)
{
	if (given)
		return given;

	const char *value = secure_getenv(variable);

	return value && *value ? value : fallback;
}

static enum lcdmux_status give_token(struct lcdmux *lcd, const char *token)
{
	const enum lcdmux_status status =
		*token ? lcdmux_command(lcd, "auth %s", token) : LCDMUX_OK;

	if (status == LCDMUX_INVALID)
		reason_set(&lcd->why, "the token must be one word");
	if (status != LCDMUX_OK)
		stream_close(lcd);
	return status;
}

enum lcdmux_status lcdmux_connect(struct lcdmux *lcd, const char *server, const char *token)
{
	struct address address;

	if (!lcd)
		return LCDMUX_DISCONNECTED;
	stream_close(lcd);
	lcd->keys.count = 0;
	if (!address_parse(span_of(setting(server, "LCDMUX_SERVER", "localhost")), DEFAULT_PORT,
			   &address, &lcd->why))
		return LCDMUX_INVALID;
	lcd->server = address_format(&address);
	lcd->descriptor = socket_connect(&address, deadline_in(lcd->timeout_ms), &lcd->why);
	if (lcd->descriptor < 0)
		return stream_lose(lcd, lcd->why.text);
	return give_token(lcd, setting(token, "LCDMUX_TOKEN", ""));
}

const char *lcdmux_error(const struct lcdmux *lcd)
{
	return lcd ? lcd->why.text : "out of memory";
}
