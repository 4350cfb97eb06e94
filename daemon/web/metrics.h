/* The figures of `stats`, in Prometheus's text format. Nothing in them is a client's text. */
#pragma once

#include "daemon/metrics.h"

#define METRICS_TYPE "text/plain; version=0.0.4; charset=utf-8"

void metrics_print(const struct daemon *daemon, struct evbuffer *out);
