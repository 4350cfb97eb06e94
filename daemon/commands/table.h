/* The table of all direct commands. */
#pragma once

#include "daemon/commands/command.h"

/* Returns NULL if there is none. */
const struct command *command_find(struct span name);

/* Sets the reason for a word that is no direct command. */
void command_explain_unknown(struct span name, struct reason *why);
