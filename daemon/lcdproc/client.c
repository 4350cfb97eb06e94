#include "daemon/lcdproc/client.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 2048 };

void client_reply(const struct lcdproc_client *client, const char *format, ...)
{
	char message[MESSAGE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof message, format, arguments);
	va_end(arguments);
	client->host->send(client->session, span_of(message));
}

void client_send_event(const struct lcdproc_client *client, enum event_timing timing,
		       const char *format, ...)
{
	char message[MESSAGE_SIZE];
	va_list arguments;

	if (client->is_leaving)
		return;
	va_start(arguments, format);
	vsnprintf(message, sizeof message, format, arguments);
	va_end(arguments);
	client->host->send_event(client->session, span_of(message), timing);
}

bool lcdproc_backlight_set(enum lcdproc_backlight *backlight, struct span word)
{
	static const char *const names[] = { "open", "on", "off", "blink", "flash", NULL };
	struct reason why;
	int choice;

	if (word_to_choice(word, "backlight", names, &choice, &why))
		*backlight = (enum lcdproc_backlight)choice;
	else if (span_equals_ignoring_case(word, "toggle"))
		*backlight = *backlight == LCDPROC_BACKLIGHT_OFF ? LCDPROC_BACKLIGHT_ON
								 : LCDPROC_BACKLIGHT_OFF;
	else
		return false;
	return true;
}
