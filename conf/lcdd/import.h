/* Translates LCDd's configuration into ours. */
#pragma once

#include "conf/config.h"

/* Prints the equivalent configuration. What it could not carry over is listed there, in comments.
 */
bool lcdd_import(const char *path, FILE *out, struct reason *why);
