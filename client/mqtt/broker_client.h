/* Sets libmosquitto up from the configuration, and puts its failures into words. */
#pragma once

#include "client/mqtt/config.h"

/*
 * A client with its id, will, password and certificates, for mosquitto_destroy(); or NULL. One is
 * made for each connection, so that a renewed password or certificate needs no restart.
 */
struct mosquitto *broker_client_new(const struct config *config, bool is_one_off, void *context,
				    struct reason *why);

/* These two take what a function of the library returned, and also look at errno. */
const char *broker_client_explain(int result);
bool broker_client_is_hang_up(int result);

/* For an error in the library's log. NULL if it only says that the broker hung up. */
const char *broker_client_explain_log(const char *text);

/* For the code of a CONNACK packet. */
const char *broker_client_explain_refusal(int code);
