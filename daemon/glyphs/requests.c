#include "daemon/glyphs/requests.h"

#include <stdlib.h>

static bool is_part_of(const struct slot_request *cell, const struct slot_request *request)
{
	return cell->bitmap == request->bitmap && cell->is_animated == request->is_animated &&
	       (!cell->is_animated || cell->identity == request->identity);
}

struct slot_request *slot_requests_add(struct slot_requests *requests,
				       const struct slot_request *cell)
{
	struct slot_request *request = requests->list, *end = requests->list + requests->count;

	while (request < end && !is_part_of(cell, request))
		request++;
	if (request == end) {
		requests->count++;
		*request = *cell;
		request->slot = NO_SLOT;
	} else if (cell->precedence > request->precedence) {
		request->precedence = cell->precedence;
		request->identity = cell->identity;
	}
	request->cell_count++;
	return request;
}

/*
 * Sorts the requests that should win first. One that has a slot beats an equal one that has none,
 * or two letters would take the slot from each other as text scrolls.
 */
static int compare_requests(const void *left, const void *right)
{
	const struct slot_request *a = *(struct slot_request *const *)left,
				  *b = *(struct slot_request *const *)right;

	if (a->precedence != b->precedence)
		return (int)b->precedence - (int)a->precedence;
	if ((a->slot == NO_SLOT) != (b->slot == NO_SLOT))
		return a->slot == NO_SLOT ? 1 : -1;
	if (a->cell_count != b->cell_count)
		return b->cell_count - a->cell_count;
	return a->first_cell - b->first_cell;
}

/* Whether an animation's step would be exact without a slot of its own. */
static bool can_share(struct slot_request *const *ranked, int count, int rank)
{
	const struct slot_request *request = ranked[rank];

	if (!request->is_animated)
		return false;
	for (int other = 0; other < count; other++)
		if (ranked[other]->bitmap == request->bitmap &&
		    (other < rank || !ranked[other]->is_animated))
			return true;
	return request->is_in_rom;
}

/* Withdraws `excess` animations that can share, if there are that many. */
static bool make_room_by_sharing(struct slot_request *const *ranked, int count, int excess)
{
	for (int rank = count - 1; rank >= 0 && excess > 0; rank--) {
		ranked[rank]->is_granted = !can_share(ranked, count, rank);
		excess -= !ranked[rank]->is_granted;
	}
	return excess == 0;
}

void slot_requests_grant(struct slot_requests *requests, int slot_count)
{
	struct slot_request *ranked[CONTROLLER_CELLS_MAX];
	int count = requests->count;

	for (int i = 0; i < count; i++) {
		ranked[i] = &requests->list[i];
		ranked[i]->is_granted = true;
	}
	if (count <= slot_count)
		return;

	qsort(ranked, (size_t)count, sizeof(struct slot_request *), compare_requests);
	/*
	 * Animations give up their slots only if that makes every cell exact. Otherwise some other
	 * bitmap would gain and lose a slot at every step, and flicker.
	 */
	if (!make_room_by_sharing(ranked, count, count - slot_count))
		for (int rank = 0; rank < count; rank++)
			ranked[rank]->is_granted = rank < slot_count;

	for (int i = 0; i < count; i++)
		if (!ranked[i]->is_granted)
			ranked[i]->slot = NO_SLOT;
}
