/* A circular list whose links sit inside its items. The head is a link without an item. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define container_of(pointer, type, member) \
	((type *)(void *)((char *)(pointer)-offsetof(type, member)))

struct list {
	struct list *previous, *next;
};

static inline void list_init(struct list *head)
{
	head->previous = head->next = head;
}

static inline bool list_is_empty(const struct list *head)
{
	return head->next == head;
}

static inline void list_append(struct list *head, struct list *link)
{
	*link = (struct list){ head->previous, head };
	head->previous->next = link;
	head->previous = link;
}

static inline void list_remove(struct list *link)
{
	link->previous->next = link->next;
	link->next->previous = link->previous;
	list_init(link);
}

static inline void *list_item(const struct list *head, struct list *link, size_t offset)
{
	return link == head ? NULL : (char *)link - offset;
}

/* The item after a link, or NULL after the last. */
#define list_after(head, link, type, member) \
	((type *)list_item((head), (link)->next, offsetof(type, member)))

/* Declares `item`. The body may remove or free it, but no other item. */
#define list_for_each(type, item, head, member)                                               \
	for (type *item = list_after(head, head, type, member), *item##_next; /* NOLINT */    \
	     (item) && (item##_next = list_after(head, &(item)->member, type, member), true); \
	     (item) = item##_next)
