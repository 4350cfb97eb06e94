/* Translates LCDd's configuration into ours. */
#pragma once

#include "conf/config.h"

/* Prints the equivalent configuration, and lists in comments what it could not carry over. */
bool lcdd_import(const char *path, FILE *out, struct reason *why);
