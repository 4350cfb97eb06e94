#include "daemon/glyphs/demands.h"

#include <stdlib.h>

static bool is_part_of(const struct demand *cell, const struct demand *demand)
{
	return cell->bitmap == demand->bitmap && cell->is_animated == demand->is_animated &&
	       (!cell->is_animated || cell->identity == demand->identity);
}

struct demand *demands_add(struct demands *demands, const struct demand *cell)
{
	struct demand *demand = demands->list, *end = demands->list + demands->count;

	while (demand < end && !is_part_of(cell, demand))
		demand++;
	if (demand == end) {
		demands->count++;
		*demand = *cell;
		demand->slot = NO_SLOT;
	} else if (cell->precedence > demand->precedence) {
		demand->precedence = cell->precedence;
		demand->identity = cell->identity;
	}
	demand->cell_count++;
	return demand;
}

/* The most deserving first. That holders come before newcomers is what prevents flicker. */
static int compare_demands(const void *left, const void *right)
{
	const struct demand *a = *(struct demand *const *)left, *b = *(struct demand *const *)right;

	if (a->precedence != b->precedence)
		return (int)b->precedence - (int)a->precedence;
	if ((a->slot == NO_SLOT) != (b->slot == NO_SLOT))
		return a->slot == NO_SLOT ? 1 : -1;
	if (a->cell_count != b->cell_count)
		return b->cell_count - a->cell_count;
	return a->first_cell - b->first_cell;
}

/* Whether an animation's step would be exact without a slot of its own. */
static bool can_share(struct demand *const *ranked, int count, int rank)
{
	const struct demand *demand = ranked[rank];

	if (!demand->is_animated)
		return false;
	for (int other = 0; other < count; other++)
		if (ranked[other]->bitmap == demand->bitmap &&
		    (other < rank || !ranked[other]->is_animated))
			return true;
	return demand->is_in_rom;
}

/* Withdraws `excess` animations that can share, if there are that many. */
static bool make_room_by_sharing(struct demand *const *ranked, int count, int excess)
{
	for (int rank = count - 1; rank >= 0 && excess > 0; rank--) {
		ranked[rank]->is_granted = !can_share(ranked, count, rank);
		excess -= !ranked[rank]->is_granted;
	}
	return excess == 0;
}

void demands_grant(struct demands *demands, int slot_count)
{
	struct demand *ranked[CONTROLLER_CELLS_MAX];
	int count = demands->count;

	for (int i = 0; i < count; i++) {
		ranked[i] = &demands->list[i];
		ranked[i]->is_granted = true;
	}
	if (count <= slot_count)
		return;

	qsort(ranked, (size_t)count, sizeof(struct demand *), compare_demands);
	/* Where sharing cannot make all exact, it would only lend out a slot at every other step.
	 */
	if (!make_room_by_sharing(ranked, count, count - slot_count))
		for (int rank = 0; rank < count; rank++)
			ranked[rank]->is_granted = rank < slot_count;

	for (int i = 0; i < count; i++)
		if (!ranked[i]->is_granted)
			ranked[i]->slot = NO_SLOT;
}
