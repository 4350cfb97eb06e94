/* The arguments of an LCDproc command: bare, in "..." or in {...}, with backslash escapes. */
#pragma once

#include "protocol/line.h"
#include "protocol/reason.h"

enum { ARGUMENTS_MAX = 64 };

struct arguments {
	int count;
	struct span items[ARGUMENTS_MAX]; /* They point into `bytes`. */
	char bytes[LINE_LENGTH_MAX];
};

/* Fails at an unclosed quote, or past a limit. */
bool arguments_split(struct arguments *arguments, struct span line, struct reason *why);
