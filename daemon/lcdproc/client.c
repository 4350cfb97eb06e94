#include "daemon/lcdproc/client.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 2048 };

struct lcdproc_client *lcdproc_client_new(struct lcdproc *lcdproc, const struct lcdproc_host *host,
					  void *session, struct account *account,
					  struct reason *why)
{
	struct lcdproc_client *client = account_allocate(account, sizeof *client, why);

	if (!client)
		return NULL;
	client->lcdproc = lcdproc;
	client->host = host;
	client->session = session;
	client->account = account;
	return client;
}

void lcdproc_client_free(struct lcdproc_client *client)
{
	account_free(client);
}

struct span lcdproc_client_name(const struct lcdproc_client *client)
{
	return (struct span){ client->name, client->name_length };
}

void client_tell(const struct lcdproc_client *client, const char *format, ...)
{
	char message[MESSAGE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof message, format, arguments);
	va_end(arguments);
	client->host->send(client->session, span_of(message));
}
