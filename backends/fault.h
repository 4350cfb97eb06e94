/* What went wrong with a device or its description, with the likely remedy. */
#pragma once

#include <stdbool.h>

enum { FAULT_SIZE = 280 };

struct fault {
	char text[FAULT_SIZE];
};

__attribute__((format(printf, 2, 3))) void fault_set(struct fault *fault, const char *format, ...);

/* Sets the fault and is false, for `return fail_with(fault, ...)`. */
#define fail_with(fault, ...) (fault_set((fault), __VA_ARGS__), false)
