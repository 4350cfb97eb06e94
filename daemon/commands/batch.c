#include "daemon/commands/batch.h"

#include <string.h>

#include "daemon/commands/client.h"
#include "daemon/scene/poster.h"
#include "daemon/support/clock.h"

struct step {
	struct list link;
	const struct command *command;
	size_t length;
	char arguments[];
};

struct batch {
	struct scene scene; /* Never composed. */
	struct store draft;
	struct selection selection;
	struct list steps;
	size_t size;
};

void batch_free(struct batch *batch)
{
	if (!batch)
		return;
	list_for_each(struct step, step, &batch->steps, link)
		account_free(step);
	selection_lift(&batch->selection);
	poster_dismiss(&batch->scene, NEVER);
	store_finish(&batch->draft);
	account_free(batch);
}

static bool start_draft(struct batch *batch, const struct call *call)
{
	const struct pane *pane = call->selection->pane;

	list_init(&batch->steps);
	scene_init(&batch->scene, call_scene(call)->config);
	if (!store_init(&batch->draft, &batch->scene, pane->sheet->store, call->account, call->why))
		return false;
	selection_place(&batch->selection, batch->draft.home);
	return selection_select_screen(&batch->selection, span_of(pane->sheet->name), call->account,
				       call->why) &&
	       (pane == pane->sheet->main ||
		selection_select_pane(&batch->selection, span_of(pane->name), NULL, call->now_ms,
				      call->account, call->why));
}

bool run_begin(struct call *call)
{
	if (call->client->batch)
		return refuse(call->why, "begin does not nest; commit first");

	struct batch *batch = account_allocate(call->account, sizeof *batch, call->why);

	if (!batch || !start_draft(batch, call)) {
		batch_free(batch);
		return false;
	}
	call->client->batch = batch;
	return true;
}

bool batch_add(struct batch *batch, const struct command *command, struct call *call)
{
	const struct span arguments = call->rest;
	const size_t size = strlen(command->name) + arguments.length + 1;

	if (batch->size + size > BATCH_SIZE_MAX)
		return refuse(call->why, "at the limit of %d KiB since begin; commit first",
			      BATCH_SIZE_MAX >> 10);

	struct step *step =
		account_allocate(call->account, sizeof *step + arguments.length, call->why);

	call->selection = &batch->selection;
	if (!step || !command_run(command, call)) {
		account_free(step);
		return false;
	}
	step->command = command;
	step->length = arguments.length;
	memcpy(step->arguments, arguments.bytes, arguments.length);
	list_append(&batch->steps, &step->link);
	batch->size += size;
	return true;
}

/* Stops at a refusal, or the steps after a refused `pane` would draw in the wrong one. */
static bool replay(const struct list *steps, struct call *call)
{
	int done = 0;

	list_for_each(struct step, step, steps, link) {
		call->rest = (struct span){ step->arguments, step->length };
		if (!command_run(step->command, call))
			return refuse(call->why, "stopped after %d commands, at a %s: %s", done,
				      step->command->name, call->why->text);
		done++;
	}
	return true;
}

bool run_commit(struct call *call)
{
	struct batch *batch = call->client->batch;

	if (!batch)
		return refuse(call->why, "nothing to commit; send begin first");

	/* The draft makes way, so that what fitted the client's memory in it fits for real. */
	selection_lift(&batch->selection);
	store_finish(&batch->draft);

	const bool is_done = replay(&batch->steps, call);

	batch_free(batch);
	call->client->batch = NULL;
	return is_done;
}
