/*
 * Tells when a device node may have appeared or gone, so that nobody has to poll for it.
 *
 * The descriptor becomes readable at any change that could matter, and stays so. The owner then
 * sets the watch again, and only after that looks at the node.
 */
#pragma once

struct node_watch {
	int descriptor; /* -1 while closed, and where the kernel refused the watch. */
};

#define NODE_WATCH_CLOSED ((struct node_watch){ .descriptor = -1 })

/*
 * Watches for a node to appear at `path`, whose folders need not exist yet. If `path` is itself a
 * folder, it watches for a node in that folder or in any directly below it.
 */
void node_watch_arrival(struct node_watch *watch, const char *path);

/* Watches for the removal of the node that is open as `descriptor`. */
void node_watch_removal(struct node_watch *watch, int descriptor);

/* Harmless for a watch that is closed. */
void node_watch_close(struct node_watch *watch);
