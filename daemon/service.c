#include "daemon/service.h"

#include <signal.h>
#include <string.h>

#include "daemon/commands/dispatch.h"
#include "daemon/daemon.h"
#include "daemon/keys/sources.h"
#include "daemon/net/server.h"
#include "daemon/privileges.h"
#include "daemon/scene/pattern.h"
#include "daemon/scene/poster.h"
#include "daemon/sessions/startup.h"
#include "daemon/support/clock.h"
#include "daemon/web/web.h"
#include "daemon/welcome.h"

enum { FILES_BESIDE_CLIENTS = 512, TEST_PATTERN_MS = 60 * 60 * 1000 };

static const int signal_numbers[] = { SIGTERM, SIGINT, SIGHUP };

struct service {
	const struct arguments *arguments;
	struct config *config;
	struct event_base *loop;
	struct event *signals[COUNT_OF(signal_numbers)];
	struct daemon *daemon;
	struct key_sources *keys;
	struct server *server;
	struct web *web;
	struct screen *welcome;
	struct startup *startup;
};

static bool load_token(struct daemon *daemon, const struct config *config, struct reason *why)
{
	char token[TOKEN_LENGTH_MAX + 1];

	if (!config_read_token(config, token, why))
		return false;
	access_set_token(&daemon->sessions.access, token);
	return true;
}

static void reload(struct service *service)
{
	const struct arguments *arguments = service->arguments;
	struct reason why;
	struct config *fresh =
		config_load(arguments->path, arguments->overrides, arguments->override_count, &why);

	if (!fresh || !load_token(service->daemon, fresh, &why)) {
		log_line("%s", why.text);
		log_line("not reloaded: the old settings stay");
		if (fresh)
			config_free(fresh);
		return;
	}

	const char *unchanged = config_adopt(service->config, fresh);

	daemon_reload(service->daemon);
	server_reload(service->server);
	web_reload(service->web);
	if (unchanged)
		log_line("reloaded, but a change to %s needs a restart", unchanged);
	else
		log_line("reloaded");
}

static void on_signal(evutil_socket_t number, short events, void *context)
{
	struct service *service = context;

	(void)events;
	if (number == SIGHUP)
		reload(service);
	else
		event_base_loopbreak(service->loop);
}

static bool open_loop(struct service *service)
{
	struct event_config *options = event_config_new();

	if (!options)
		return false;
	/* The default clock moves in steps of up to 10 ms. */
	event_config_set_flag(options, EVENT_BASE_FLAG_PRECISE_TIMER);
	service->loop = event_base_new_with_config(options);
	event_config_free(options);
	for (size_t i = 0; service->loop && i < COUNT_OF(signal_numbers); i++) {
		service->signals[i] =
			evsignal_new(service->loop, signal_numbers[i], on_signal, service);
		if (!service->signals[i] || evsignal_add(service->signals[i], NULL) < 0)
			return false;
	}
	return service->loop && signal(SIGPIPE, SIG_IGN) != SIG_ERR;
}

static bool complain(const char *text)
{
	log_line("%s", text);
	return false;
}

/* Everything that may need privileges. */
static bool open_parts(struct service *service)
{
	const struct config *config = service->config;
	struct reason why;

	if (!open_loop(service))
		return complain("cannot make the event loop");
	service->startup = startup_read(config, &why);
	if (!service->startup)
		return complain(why.text);
	service->daemon = daemon_open(service->loop, config, &command_interpreter, &why);
	if (!service->daemon)
		return complain(why.text);
	service->welcome = welcome_new(&service->daemon->scene, service->daemon->account, &why);
	if (!service->welcome)
		return complain(why.text);
	service->daemon->scene.welcome = service->welcome;
	if (!load_token(service->daemon, config, &why))
		return complain(why.text);
	service->keys = key_sources_open(service->loop, &config->keypad, daemon_press,
					 service->daemon, &why);
	if (!service->keys)
		return complain(why.text);
	service->server = server_open(service->daemon, &why);
	if (!service->server)
		return complain(why.text);
	service->web = web_open(service->daemon, &why);
	return service->web || complain(why.text);
}

static bool show_test_pattern(struct daemon *daemon, struct reason *why)
{
	const int64_t now_ms = clock_now_ms();

	return pattern_show(&daemon->scene, now_ms, now_ms + TEST_PATTERN_MS, daemon->account, why);
}

static bool begin(struct service *service)
{
	const struct config *config = service->config;
	const struct geometry *geometry = &config->module.geometry;
	struct reason why;

	if (!privileges_drop(config->server.user, &why) ||
	    !startup_run(service->startup, &service->daemon->sessions, &why) ||
	    (service->arguments->test_pattern && !show_test_pattern(service->daemon, &why)))
		return complain(why.text);
	for (int i = 0; i < config->server.listen.count; i++)
		log_line("listening on %s", address_format(&config->server.listen.items[i]).text);
	web_announce(service->web);
	log_line("ready with %s %dx%d display",
		 config->module.backend == BACKEND_EMULATOR ? "an emulated" : "a",
		 geometry->columns, geometry->rows);
	return true;
}

static void close_parts(struct service *service)
{
	web_close(service->web);
	server_close(service->server);
	key_sources_close(service->keys);
	startup_free(service->startup);
	if (service->daemon)
		service->daemon->scene.welcome = NULL;
	poster_free(service->welcome);
	daemon_close(service->daemon);
	for (size_t i = 0; i < COUNT_OF(service->signals); i++)
		if (service->signals[i])
			event_free(service->signals[i]);
	if (service->loop)
		event_base_free(service->loop);
}

bool service_run(const struct arguments *arguments, struct config *config)
{
	struct service service = { .arguments = arguments, .config = config };

	privileges_allow_files(CLIENTS_MAX + FILES_BESIDE_CLIENTS);

	const bool is_clean =
		open_parts(&service) && begin(&service) && event_base_dispatch(service.loop) == 0;

	close_parts(&service);
	return is_clean;
}
