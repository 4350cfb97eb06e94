#include "client/mqtt/removal.h"

#include "client/mqtt/discovery.h"
#include "client/mqtt/outputs.h"
#include "client/report.h"

enum { REMOVAL_MS = 20000 };

static void on_connect(void *context)
{
	struct discovery *discovery = context;

	discovery_remove(discovery);
	outputs_remove(discovery->broker);
}

static void ignore_publication(void *context, const struct publication *publication)
{
	(void)context;
	(void)publication;
}

/* Retained messages count as unsent until the broker has acknowledged them. */
static bool await_acknowledgements(struct broker *broker)
{
	const struct deadline end = deadline_in(REMOVAL_MS);
	struct wait wait = { 0 };

	while (!has_passed(end)) {
		broker_advance(broker, true, &wait);
		if (!broker->client)
			return false;
		if (broker->is_connected && !broker->unsent_count)
			return true;
		wait = (struct wait){ .until = end };
		broker_add_to_wait(broker, true, &wait);
		deadline_poll(wait.until, wait.descriptors, wait.count);
	}
	return false;
}

bool removal_run(const struct config *config)
{
	struct broker broker = { 0 };
	struct discovery discovery = { 0 };

	broker_init(&broker, config,
		    (struct broker_handlers){ on_connect, ignore_publication, &discovery }, true);
	discovery_init(&discovery, &broker);

	const bool ok = await_acknowledgements(&broker);

	broker_close(&broker);
	report(ok ? "removed %s" : "could not remove %s", config->panel.name);
	return ok;
}
