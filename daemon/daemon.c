#include "daemon/daemon.h"

#include <stdlib.h>

#include "daemon/commands/typeset.h"
#include "daemon/scene/poster.h"
#include "daemon/support/clock.h"

static bool set_up_scene(struct daemon *daemon)
{
	struct reason why;

	daemon->account = account_open(&daemon->ledger);
	if (!daemon->account ||
	    !store_init(&daemon->store, &daemon->scene, NULL, daemon->account, &why))
		return false;
	daemon->lcdproc = lcdproc_new(&daemon->scene);
	return daemon->lcdproc != NULL;
}

struct daemon *daemon_open(struct event_base *loop, const struct config *config,
			   const struct interpreter *interpreter, struct reason *why)
{
	struct daemon *daemon = calloc(1, sizeof *daemon);

	reason_set(why, "out of memory");
	if (!daemon)
		return NULL;
	daemon->loop = loop;
	daemon->config = config;
	daemon->started_ms = clock_now_ms();
	daemon->sessions = (struct session_pool){
		.loop = loop, .access.config = config, .interpreter = interpreter, .context = daemon
	};
	list_init(&daemon->sessions.members);
	scene_init(&daemon->scene, config);
	daemon->galley = malloc(sizeof *daemon->galley);
	if (daemon->galley && set_up_scene(daemon))
		daemon->display = display_open(loop, &daemon->scene, daemon_press, daemon, why);
	if (!daemon->display) {
		daemon_close(daemon);
		return NULL;
	}
	daemon->sessions.display = daemon->display;
	return daemon;
}

void daemon_close(struct daemon *daemon)
{
	if (!daemon)
		return;
	/* An alert would otherwise stay on the glass for ever. */
	poster_dismiss(&daemon->scene, NEVER);
	display_close(daemon->display);
	if (daemon->lcdproc)
		lcdproc_free(daemon->lcdproc);
	if (daemon->store.home)
		store_finish(&daemon->store);
	account_close(daemon->account);
	free(daemon->galley);
	free(daemon);
}

void daemon_reload(struct daemon *daemon)
{
	store_reload_glyphs(&daemon->store);
	display_reload(daemon->display);
}

void daemon_press(void *daemon, struct span key)
{
	struct daemon *self = daemon;

	self->keys_pressed++;
	lcdproc_press(self->lcdproc, key, clock_now_ms());
}
