#include <string.h>

#include "daemon/lcdproc/arguments.h"
#include "daemon/lcdproc/client.h"

struct request {
	struct lcdproc_client *client;
	struct arguments arguments;
	struct reason why;
};

static bool succeed(const struct request *request)
{
	client_tell(request->client, "success");
	return true;
}

static bool run_hello(struct request *request)
{
	const struct geometry *geometry = &request->client->lcdproc->scene->config->module.geometry;

	client_tell(request->client,
		    "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid 5 cellhgt 8",
		    geometry->columns, geometry->rows);
	return true;
}

static bool run_client_set(struct request *request)
{
	struct span option = request->arguments.items[1], name = request->arguments.items[2];

	span_eat(&option, "-");
	if (!span_is(option, "name"))
		return refuse(&request->why, "invalid parameter (%s)", EXCERPT(option));
	name = span_head(name, ID_LENGTH_MAX);
	memcpy(request->client->name, name.bytes, name.length);
	request->client->name_length = name.length;
	return succeed(request);
}

static bool run_noop(struct request *request)
{
	client_tell(request->client, "noop complete");
	return true;
}

static bool run_info(struct request *request)
{
	client_tell(request->client, "lcdmux " LCDMUX_VERSION);
	return true;
}

static const struct command {
	const char *name, *usage;
	int count;
	bool (*run)(struct request *request);
} commands[] = {
	{ "hello", "hello", 0, run_hello },
	{ "client_set", "client_set -name NAME", 2, run_client_set },
	{ "noop", "noop", 0, run_noop },
	{ "info", "info", 0, run_info },
};

const char *lcdproc_command_name(size_t index)
{
	return index < COUNT_OF(commands) ? commands[index].name : NULL;
}

const char *lcdproc_command_usage(size_t index)
{
	return index < COUNT_OF(commands) ? commands[index].usage : NULL;
}

static bool run(const struct command *command, struct request *request, struct span line)
{
	if (!arguments_split(&request->arguments, line, &request->why))
		return false;
	if (request->arguments.count <= command->count)
		return refuse(&request->why, "Usage: %s", command->usage);
	return command->run(request);
}

bool lcdproc_client_run(struct lcdproc_client *client, struct span line, int64_t now_ms)
{
	struct span rest = line;
	const struct span word = word_take(&rest);
	struct request request;

	(void)now_ms;
	request.client = client;
	for (size_t i = 0; i < COUNT_OF(commands); i++) {
		if (!span_is(word, commands[i].name))
			continue;
		if (!run(&commands[i], &request, line))
			client_tell(client, "huh? %s", request.why.text);
		return true;
	}
	return false;
}
