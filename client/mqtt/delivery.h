/*
 * Takes the queue's messages to the daemon. One is under way at a time, which keeps their order
 * across connections. Each message of `commands` gets a connection of its own, so that nothing it
 * does can affect a later one.
 */
#pragma once

#include "client/mqtt/connection.h"
#include "client/mqtt/script.h"

/* Start it zeroed, but for the first three. */
struct delivery {
	const struct config *config;
	struct queue *queue;
	struct errors *errors;

	struct connection connection;
	struct message *message; /* Taken from the queue, and not yet answered in full. */
	bool has_started;	 /* Some of it has been sent on this connection. */
	bool is_all_sent;
	struct script unsent, unanswered; /* Two places in a message of `commands`. */
	struct deadline stall;		  /* From then on, the daemon counts as stalled. */
	struct deadline drawing_end;	  /* See delivery_lets_daemon_draw(). */
	bool has_used_pane;		  /* A row was drawn on this connection. */
	struct deadline pane_release;	  /* When to close such a connection. */
	bool has_touched_light;		  /* For the caller to clear. */
};

/* Does what it can without waiting. False if the daemon is lost. */
bool delivery_advance(struct delivery *delivery, struct reason *why);
void delivery_add_to_wait(const struct delivery *delivery, struct wait *wait);

/*
 * True for a moment after text is sent, unless more waits. The daemon's answer and its new frame
 * are then not urgent. Reading both at once later saves a wake-up, and leaves the daemon the CPU.
 */
bool delivery_lets_daemon_draw(const struct delivery *delivery);

/* Whether the daemon has left the message under way unanswered for some time. */
bool delivery_is_stalled(const struct delivery *delivery);

/* Closes the connection. The message under way is kept for the next, if it is safe to repeat. */
void delivery_interrupt(struct delivery *delivery);

void delivery_free(struct delivery *delivery);
