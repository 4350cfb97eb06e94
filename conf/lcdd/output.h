#pragma once

#include "conf/lcdd/translation.h"

/* Prints the translated lines as a file, and after them, in comments, what was left behind. */
void translation_print(const struct translation *translation, FILE *out);
