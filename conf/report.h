/* lcdmuxd --report: what a bug report needs. It holds no token, and is only printed. */
#pragma once

#include "conf/arguments.h"

/* If the settings have a fault, the report ends with it, and the result is false. */
bool report_print(const struct arguments *arguments, FILE *out);
