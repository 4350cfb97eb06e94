/* Errors that say where the fault was written. */
#pragma once

#include "conf/config.h"

struct origin {
	const char *source; /* A file's path, or a flag. */
	unsigned line;	    /* From 1. It is 0 for a flag, or for a file as a whole. */
};

__attribute__((format(printf, 3, 4))) void error_set(struct config_error *error,
						     struct origin origin, const char *format, ...);

/* Sets the error and is false, for `return reject(error, origin, ...)`. */
#define reject(error, origin, ...) (error_set((error), (origin), __VA_ARGS__), false)
