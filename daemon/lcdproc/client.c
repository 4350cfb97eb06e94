#include "daemon/lcdproc/client.h"

#include <stdarg.h>
#include <stdio.h>

#include "daemon/lcdproc/arguments.h"
#include "daemon/lcdproc/keyset.h"
#include "daemon/lcdproc/page.h"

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
	table_init(&client->pages);
	table_init(&client->keys);
	table_init(&client->items);
	list_append(&lcdproc->clients, &client->link);
	return client;
}

void lcdproc_client_free(struct lcdproc_client *client)
{
	if (!client)
		return;
	client->is_leaving = true;
	if (client->root_item)
		menu_delete(&client->lcdproc->menu, client->root_item);
	table_for_each(struct page, page, &client->pages, entry)
		page_free(page);
	keyset_clear(&client->keys);
	list_remove(&client->link);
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

	if (client->is_leaving)
		return;
	va_start(arguments, format);
	vsnprintf(message, sizeof message, format, arguments);
	va_end(arguments);
	client->host->send(client->session, span_of(message));
}

static bool check_id(struct span id, struct reason *why)
{
	if (id.length > ID_LENGTH_MAX)
		return refuse(why, "an id has a limit of %d bytes", ID_LENGTH_MAX);
	for (size_t i = 0; i < id.length; i++)
		if (is_control(id.bytes[i]))
			return refuse(why, "an id cannot hold a control character");
	return true;
}

void *allocate_with_id(struct account *account, size_t offset, struct span *id, struct reason *why)
{
	/* The struct's own padding may reach past the start of its id. */
	const size_t size = offset + id->length + sizeof(max_align_t);
	char *block = check_id(*id, why) ? account_allocate(account, size, why) : NULL;

	if (block) {
		span_copy(*id, block + offset, size - offset);
		id->bytes = block + offset;
	}
	return block;
}

bool light_set(enum light *light, struct span word)
{
	static const char *const names[] = { "open", "on", "off", "blink", "flash", NULL };
	const int choice = argument_choice(word, names);

	if (choice >= 0)
		*light = (enum light)choice;
	else if (span_equals(word, "toggle"))
		*light = *light == LIGHT_OFF ? LIGHT_ON : LIGHT_OFF;
	else
		return false;
	return true;
}
