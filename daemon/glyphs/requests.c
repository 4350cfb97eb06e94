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

	if (a->is_withdrawn != b->is_withdrawn)
		return a->is_withdrawn ? 1 : -1;
	if (a->precedence != b->precedence)
		return (int)b->precedence - (int)a->precedence;
	if ((a->slot == NO_SLOT) != (b->slot == NO_SLOT))
		return a->slot == NO_SLOT ? 1 : -1;
	if (a->cell_count != b->cell_count)
		return b->cell_count - a->cell_count;
	return a->first_cell - b->first_cell;
}

/* Whether an animation's step would be exact without a slot of its own. */
static bool can_share(const struct slot_request *const *ranked, int count, int rank)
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

int slot_requests_need(const struct slot_requests *requests, enum precedence least)
{
	const struct slot_request *all[CELLS_MAX];
	int need = 0;

	for (int i = 0; i < requests->count; i++)
		all[i] = &requests->list[i];
	for (int i = 0; i < requests->count; i++)
		need += all[i]->precedence >= least && !can_share(all, requests->count, i);
	return need;
}

/* Takes the grants from `excess` animations that can share, if there are that many. */
static bool make_room_by_sharing(struct slot_request *const *ranked, int count, int excess)
{
	for (int rank = count - 1; rank >= 0 && excess > 0; rank--) {
		ranked[rank]->is_granted =
			!can_share((const struct slot_request *const *)ranked, count, rank);
		excess -= !ranked[rank]->is_granted;
	}
	return excess == 0;
}

static void grant_to_the_best(struct slot_requests *requests, int slot_count)
{
	struct slot_request *ranked[CELLS_MAX];
	const int count = requests->count;

	for (int i = 0; i < count; i++)
		ranked[i] = &requests->list[i];
	qsort(ranked, (size_t)count, sizeof(struct slot_request *), compare_requests);
	/*
	 * Animations give up their slots only if that makes room for every request. Otherwise some
	 * other bitmap would gain and lose a slot at every step, and flicker.
	 */
	if (!make_room_by_sharing(ranked, count, count - slot_count))
		for (int rank = 0; rank < count; rank++)
			ranked[rank]->is_granted = rank < slot_count;
}

void slot_requests_grant(struct slot_requests *requests, int slot_count)
{
	for (int i = 0; i < requests->count; i++)
		requests->list[i].is_granted = true;
	if (requests->count > slot_count)
		grant_to_the_best(requests, slot_count);

	for (int i = 0; i < requests->count; i++) {
		struct slot_request *request = &requests->list[i];

		request->is_granted &= !request->is_withdrawn;
		if (!request->is_granted)
			request->slot = NO_SLOT;
	}
}
