#include "daemon/net/server.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/net/connection.h"
#include "daemon/net/socket.h"
#include "daemon/support/clock.h"

enum { ACCEPTS_PER_TURN = 64, PAUSE_AFTER_ERROR_MS = 100 };

struct server {
	struct daemon *daemon;
	struct list connections;
	int spare_descriptor; /* Freed at the limit of open files, to accept and refuse a client. */
	struct event *pause_over;
	int socket_count;
	struct event *acceptable[SOCKETS_MAX];
};

static void turn_away(struct server *server, int descriptor, const struct peer *peer,
		      const struct reason *why)
{
	char text[sizeof "huh? \n" + REASON_SIZE];
	const int length = snprintf(text, sizeof text, "huh? %s\n", why->text);

	server->daemon->sessions.counts.connections_refused++;
	log_limited(&server->daemon->sessions.log_limit, "%s: turned away: %s", peer->text,
		    why->text);
	send(descriptor, text, (size_t)length, MSG_NOSIGNAL);
	socket_close(descriptor);
}

static bool lacks_the_token(const struct session *session)
{
	return !session_is_admitted(session);
}

static bool admit(struct server *server, int descriptor, const struct peer *peer,
		  struct reason *why)
{
	struct daemon *daemon = server->daemon;

	if (!access_allows(&daemon->sessions.access, peer))
		return refuse(why, "this address is not in the server's allow list");
	/* At the limit, a client without the token makes room, so such clients cannot fill it. */
	if (daemon->sessions.member_count == CLIENTS_MAX)
		connections_close_if(&server->connections, lacks_the_token, 1);
	socket_tune(descriptor);
	return connection_open(&daemon->sessions, &server->connections, descriptor, peer, why);
}

/* Returns 0 or an errno. With a `refusal`, the client gets that and nothing else. */
static int accept_one(struct server *server, int listener, const struct reason *refusal)
{
	struct sockaddr_storage address = { 0 };
	socklen_t size = sizeof address;
	const int descriptor =
		accept4(listener, (struct sockaddr *)&address, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (descriptor < 0)
		return errno;

	const struct peer peer = peer_of((struct sockaddr *)&address);
	struct reason why;

	if (refusal || !admit(server, descriptor, &peer, &why))
		turn_away(server, descriptor, &peer, refusal ? refusal : &why);
	return 0;
}

static void take_spare(struct server *server)
{
	if (server->spare_descriptor < 0)
		server->spare_descriptor = open("/", O_PATH | O_CLOEXEC);
}

static int refuse_one_with_spare(struct server *server, int listener)
{
	static const struct reason refusal = { "the server is at its limit of open files" };

	close(server->spare_descriptor);
	server->spare_descriptor = -1;

	const int error = accept_one(server, listener, &refusal);

	take_spare(server);
	return error;
}

static void on_pause_over(evutil_socket_t descriptor, short events, void *context)
{
	struct server *server = context;

	(void)descriptor, (void)events;
	take_spare(server);
	for (int i = 0; i < server->socket_count; i++)
		event_add(server->acceptable[i], NULL);
}

/* The client that could not be accepted is still waiting, and would make the loop spin. */
static void pause_accepting(struct server *server, int error)
{
	const struct timeval delay = clock_delay(PAUSE_AFTER_ERROR_MS);

	log_limited(&server->daemon->sessions.log_limit, "cannot accept a client: %s",
		    strerror(error));
	for (int i = 0; i < server->socket_count; i++)
		event_del(server->acceptable[i]);
	evtimer_add(server->pause_over, &delay);
}

static void on_acceptable(evutil_socket_t listener, short events, void *context)
{
	struct server *server = context;
	int error = 0;

	(void)events;
	for (int i = 0; i < ACCEPTS_PER_TURN && !error; i++) {
		error = accept_one(server, listener, NULL);
		if ((error == EMFILE || error == ENFILE) && server->spare_descriptor >= 0)
			error = refuse_one_with_spare(server, listener);
	}
	if (error && error != EAGAIN && error != EINTR && error != ECONNABORTED)
		pause_accepting(server, error);
}

static bool accept_on(void *context, int descriptor)
{
	struct server *server = context;
	struct event *acceptable = event_new(server->daemon->loop, descriptor, EV_READ | EV_PERSIST,
					     on_acceptable, server);

	if (!acceptable)
		return false;
	server->acceptable[server->socket_count++] = acceptable;
	return event_add(acceptable, NULL) == 0;
}

static void announce(const struct address *address)
{
	log_line("listening on %s", address_format(address).text);
}

struct server *server_open(struct daemon *daemon, struct listeners *listeners, struct reason *why)
{
	static const struct acceptor acceptor = { accept_on, announce };
	struct server *server = calloc(1, sizeof *server);

	reason_set(why, "out of memory");
	if (!server)
		return NULL;
	server->daemon = daemon;
	server->spare_descriptor = -1;
	take_spare(server);
	list_init(&server->connections);
	server->pause_over = evtimer_new(daemon->loop, on_pause_over, server);
	if (server->pause_over && listeners_start(listeners, &acceptor, server, why))
		return server;
	server_close(server);
	return NULL;
}

static bool is_any(const struct session *session)
{
	(void)session;
	return true;
}

void server_close(struct server *server)
{
	if (!server)
		return;
	connections_close_if(&server->connections, is_any, SIZE_MAX);
	for (int i = 0; i < server->socket_count; i++)
		event_free(server->acceptable[i]);
	if (server->pause_over)
		event_free(server->pause_over);
	if (server->spare_descriptor >= 0)
		close(server->spare_descriptor);
	free(server);
}

/*
 * A client that now needs the token may stay to send it, unless it would meanwhile go on getting
 * frames or keys.
 */
static bool is_no_longer_allowed(const struct session *session)
{
	return !access_allows(&session->pool->access, &session->peer) ||
	       (lacks_the_token(session) && session->gets_events);
}

void server_reload(struct server *server)
{
	connections_close_if(&server->connections, is_no_longer_allowed, SIZE_MAX);
}

/* Before it is admitted, a session can wait for nothing but the delayed answer to its `auth`. */
static bool has_given_a_token(const struct session *session)
{
	return session->has_token || (lacks_the_token(session) && session->state != SESSION_READY);
}

void server_revoke_token(struct server *server)
{
	connections_close_if(&server->connections, has_given_a_token, SIZE_MAX);
}
