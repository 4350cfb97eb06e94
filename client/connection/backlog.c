#include "client/connection/backlog.h"

#include <stdlib.h>

#include "client/library/reply.h"

void backlog_free(struct backlog *backlog)
{
	while (backlog->kept < backlog->end)
		free(backlog_at(backlog, backlog->kept++)->command);
}

bool backlog_add(struct backlog *backlog, const char *command, unsigned long line_number)
{
	char *copy = strdup(command);

	if (copy)
		*backlog_at(backlog, backlog->end++) = (struct entry){ copy, line_number, false };
	return copy;
}

static void release_answered(struct backlog *backlog, struct setup *setup)
{
	backlog->is_in_batch = false;
	while (backlog->kept < backlog->answered) {
		const struct entry *entry = backlog_at(backlog, backlog->kept++);

		if (entry->has_succeeded)
			setup_note(setup, entry->command);
		free(entry->command);
	}
}

void backlog_answer(struct backlog *backlog, bool has_succeeded, struct setup *setup)
{
	struct entry *entry = backlog_at(backlog, backlog->answered++);

	entry->has_succeeded = has_succeeded;
	backlog->is_in_batch |= has_succeeded && command_is(entry->command, "begin");
	/* A batch that fills the backlog is released, or there would be no room for its commit. */
	if (!backlog->is_in_batch || command_is(entry->command, "commit") ||
	    backlog->answered - backlog->kept == BACKLOG_SIZE)
		release_answered(backlog, setup);
}

void backlog_rewind(struct backlog *backlog)
{
	backlog->answered = backlog->sent = backlog->kept;
	backlog->is_in_batch = false;
}
