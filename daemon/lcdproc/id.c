#include "daemon/lcdproc/id.h"

#include "daemon/lcdproc/arguments.h"

static bool check_id(struct span id, struct reason *why)
{
	if (id.length > ID_LENGTH_MAX)
		return refuse(why, "an id has a limit of %d bytes", ID_LENGTH_MAX);
	for (size_t i = 0; i < id.length; i++)
		if (is_control(id.bytes[i]))
			return refuse(why, "an id cannot hold a control character");
	return true;
}

void *allocate_with_id(struct account *account, size_t offset, struct span *id, struct reason *why)
{
	/* The struct's own padding may reach past the start of its id. */
	const size_t size = offset + id->length + sizeof(max_align_t);
	char *block = check_id(*id, why) ? account_allocate(account, size, why) : NULL;

	if (block) {
		span_copy(*id, block + offset, size - offset);
		id->bytes = block + offset;
	}
	return block;
}
