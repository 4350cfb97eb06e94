#include "daemon/commands/batch.h"

#include <sys/param.h>

enum { FIRST_CAPACITY = 1024 };

/* A copy of whatever the commands can change. It is never composed. */
struct draft {
	struct scene scene;
	struct store store;
	struct selection selection;
};

/* A kept command. Its arguments follow it at once, so it may lie at any address. */
struct step {
	const struct command *command;
	size_t length;
};

struct batch {
	struct account *account;
	struct draft draft;
	char *steps;
	size_t steps_size, steps_capacity;
	size_t size; /* As the client counts it: of its lines. */
	bool has_selected;
};

static void draft_finish(struct draft *draft)
{
	selection_finish(&draft->selection);
	store_finish(&draft->store);
	scene_finish(&draft->scene);
}

/* Finish the draft even if this fails. */
static bool draft_init(struct draft *draft, const struct call *call)
{
	struct daemon *daemon = call->daemon;

	values_sweep(&daemon->scene.values, call->now_ms);
	scene_init_draft(&draft->scene, &daemon->scene, call->account);
	return store_init(&draft->store, &draft->scene, &daemon->store, call->account, call->why) &&
	       selection_init_draft(&draft->selection, &draft->store, call->selection, call->why);
}

void batch_free(struct batch *batch)
{
	if (!batch)
		return;
	draft_finish(&batch->draft);
	account_set_loan(batch->account, 0);
	account_free(batch->steps);
	account_free(batch);
}

struct batch *batch_begin(const struct call *call)
{
	struct batch *batch = account_borrow(call->account, sizeof *batch, call->why);

	if (!batch)
		return NULL;
	batch->account = call->account;
	if (draft_init(&batch->draft, call))
		return batch;
	batch_free(batch);
	return NULL;
}

static bool reserve(struct batch *batch, size_t size, struct reason *why)
{
	if (batch->steps_size + size <= batch->steps_capacity)
		return true;

	const size_t capacity = MAX(2 * (batch->steps_size + size), FIRST_CAPACITY);
	char *steps = account_borrow(batch->account, capacity, why);

	if (!steps)
		return false;
	if (batch->steps)
		memcpy(steps, batch->steps, batch->steps_size);
	account_free(batch->steps);
	batch->steps = steps;
	batch->steps_capacity = capacity;
	return true;
}

/* Fields take far longer than their bytes, and so does any command in a pane that has many. */
static size_t surcharge(const struct call *call)
{
	return (size_t)(call->field_count * FIELD_SIZE_IN_BATCH +
			call_grid(call)->element_count / ELEMENTS_FOR_A_BYTE);
}

bool batch_add(struct batch *batch, const struct command *command, const struct call *call)
{
	const struct step step = { command, call->rest.length };
	const size_t line_size = strlen(command->name) + step.length + 1;
	struct call trial = *call;

	if (batch->size + line_size > BATCH_SIZE_MAX)
		return refuse(call->why, "at the limit of %d KiB since begin; commit first",
			      BATCH_SIZE_MAX >> 10);
	trial.selection = &batch->draft.selection;
	if (!reserve(batch, sizeof step + step.length, call->why) || !command_run(command, &trial))
		return false;
	memcpy(batch->steps + batch->steps_size, &step, sizeof step);
	memcpy(batch->steps + batch->steps_size + sizeof step, call->rest.bytes, step.length);
	batch->steps_size += sizeof step + step.length;
	batch->size += line_size + surcharge(&trial);
	batch->has_selected |= command->role == ROLE_SELECTS;
	return true;
}

/* The words of each were counted when it was kept. */
static bool replay(const struct batch *batch, struct call call)
{
	struct step step;

	for (size_t offset = 0, number = 1; offset < batch->steps_size;
	     offset += sizeof step + step.length, number++) {
		memcpy(&step, batch->steps + offset, sizeof step);
		call.rest = (struct span){ batch->steps + offset + sizeof step, step.length };
		if (!step.command->run(&call))
			return refuse(call.why,
				      "nothing was applied, as command %zu of the batch (%s) no "
				      "longer works: %s",
				      number, step.command->name, call.why->text);
	}
	return true;
}

/* The copies go, and their loan with them. The loan for the batch itself stays. */
static void discard_draft(struct batch *batch)
{
	draft_finish(&batch->draft);
	account_set_loan(batch->account, sizeof *batch + batch->steps_capacity);
}

static bool try_again(struct batch *batch, struct call call)
{
	discard_draft(batch);
	if (!draft_init(&batch->draft, &call))
		return false;
	call.selection = &batch->draft.selection;
	return replay(batch, call);
}

bool batch_commit(struct batch *batch, const struct call *call)
{
	struct call real = *call;

	if (!try_again(batch, *call))
		return false;
	discard_draft(batch);
	real.commit = ++call->daemon->commit_count;

	/* The trial has kept to the limits. Now no difference in the counting may stop it halfway.
	 */
	const enum account_mode mode = account_set_mode(batch->account, ACCOUNT_UNLIMITED);
	const bool is_done = replay(batch, real);

	account_set_mode(batch->account, mode);
	return is_done;
}

bool batch_has_selected(const struct batch *batch)
{
	return batch->has_selected;
}
