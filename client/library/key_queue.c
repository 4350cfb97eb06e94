#include "client/library/key_queue.h"

#include "protocol/span.h"

void key_queue_add(struct key_queue *queue, const char *event)
{
	char *next = queue->events[(queue->first + queue->count) % KEY_QUEUE_LENGTH];

	if (!span_copy(span_of(event), next, KEY_EVENT_SIZE))
		return;
	if (queue->count == KEY_QUEUE_LENGTH)
		key_queue_take(queue);
	queue->count++;
}

const char *key_queue_take(struct key_queue *queue)
{
	const char *oldest = queue->events[queue->first];

	if (!queue->count)
		return NULL;
	queue->first = (queue->first + 1) % KEY_QUEUE_LENGTH;
	queue->count--;
	return oldest;
}
