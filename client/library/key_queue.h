/* The `key` events that arrived while a command waited for its answer. */
#pragma once

#include <stddef.h>

enum { KEY_QUEUE_LENGTH = 64, KEY_EVENT_SIZE = 128 };

/* Start it zeroed. */
struct key_queue {
	size_t first, count;
	char events[KEY_QUEUE_LENGTH][KEY_EVENT_SIZE];
};

/* A full queue loses its oldest event. An event that is too long to name a key is ignored. */
void key_queue_add(struct key_queue *queue, const char *event);

/* Removes the oldest event, which lasts until the next one is added. NULL if there is none. */
const char *key_queue_take(struct key_queue *queue);
