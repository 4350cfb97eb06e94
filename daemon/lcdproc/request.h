/*
 * One command on its way through a handler. A handler that returns false has changed nothing, and
 * its reason is sent as the last reply. One that returns true has sent all its replies.
 *
 * Clients count replies, so each handler sends as many as LCDd does, and of the same kind.
 */
#pragma once

#include "daemon/lcdproc/arguments.h"
#include "daemon/lcdproc/client.h"

struct request {
	struct lcdproc_client *client;
	const struct span *words; /* After the command word. */
	int count;
	int64_t now_ms;
	struct reason *why;
};

typedef bool request_handler(const struct request *request);

/* Sends `success`, and is true. */
bool request_succeed(const struct request *request);

/* Sends the reason, for a fault after which the command goes on. */
void request_complain(const struct request *request);

#define complain(request, ...) (reason_set((request)->why, __VA_ARGS__), request_complain(request))

/* The screen that the first word names, or NULL with the reason. */
struct lcdproc_screen *request_screen(const struct request *request);

request_handler answer_hello, answer_client_set, answer_noop, answer_info, answer_backlight,
	answer_output, answer_sleep;
request_handler answer_screen_add, answer_screen_del, answer_screen_set;
request_handler answer_widget_add, answer_widget_del, answer_widget_set;
request_handler answer_client_add_key, answer_client_del_key, answer_key_add, answer_key_del;
request_handler answer_menu_add_item, answer_menu_del_item, answer_menu_set_item, answer_menu_goto,
	answer_menu_set_main;
