#include "daemon/glyphs/cgram.h"

/* A reason for a demand to have one slot rather than another. */
typedef bool claim_t(const struct cgram *cgram, const struct slot *slot,
		     const struct demand *demand);

static bool was_on_show(const struct cgram *cgram, const struct slot *slot)
{
	return slot->shown_in && slot->shown_in == cgram->frame - 1;
}

static bool is_tenant(const struct cgram *cgram, const struct slot *slot,
		      const struct demand *demand)
{
	if (!was_on_show(cgram, slot) || slot->tenant.is_animated != demand->is_animated)
		return false;
	return demand->is_animated ? slot->tenant.identity == demand->identity
				   : slot->tenant.bitmap == demand->bitmap;
}

/* A glyph that was redefined takes the slot that its cells show, so that only CGRAM changes. */
static bool is_heir(const struct cgram *cgram, const struct slot *slot, const struct demand *demand)
{
	return was_on_show(cgram, slot) && demand->precedence == PRECEDENCE_GLYPH &&
	       slot->tenant.precedence == PRECEDENCE_GLYPH &&
	       slot->tenant.first_cell == demand->first_cell &&
	       (slot->tenant.identity == demand->identity || demand->is_animated);
}

/* Writing the slot again costs less than sending all these cells to one that has the bitmap. */
static bool is_thrifty_heir(const struct cgram *cgram, const struct slot *slot,
			    const struct demand *demand)
{
	return is_heir(cgram, slot, demand) &&
	       (demand->is_animated || demand->cell_count > CELL_HEIGHT_5X8);
}

static bool is_loaded(const struct cgram *cgram, const struct slot *slot,
		      const struct demand *demand)
{
	(void)cgram;
	return slot->tenant.bitmap == demand->bitmap;
}

/* Bit N is set if no demand has slot N. */
static unsigned vacancies(const struct cgram *cgram, const struct demands *demands)
{
	unsigned vacant = (1U << cgram->slot_count) - 1;

	for (int i = 0; i < demands->count; i++)
		if (demands->list[i].slot != NO_SLOT)
			vacant &= ~(1U << demands->list[i].slot);
	return vacant;
}

static void settle_claims(const struct cgram *cgram, struct demands *demands, claim_t *has_claim)
{
	unsigned vacant = vacancies(cgram, demands);

	for (int i = 0; i < demands->count; i++) {
		struct demand *demand = &demands->list[i];

		for (int slot = 0; slot < cgram->slot_count && demand->slot == NO_SLOT; slot++) {
			if (vacant >> slot & 1 && has_claim(cgram, &cgram->slots[slot], demand)) {
				demand->slot = slot;
				vacant &= ~(1U << slot);
			}
		}
	}
}

static int longest_unused(const struct cgram *cgram, unsigned vacant)
{
	int oldest = __builtin_ctz(vacant);

	for (int slot = oldest + 1; slot < cgram->slot_count; slot++)
		if (vacant >> slot & 1 &&
		    cgram->slots[slot].shown_in < cgram->slots[oldest].shown_in)
			oldest = slot;
	return oldest;
}

void cgram_serve(struct cgram *cgram, struct demands *demands)
{
	cgram->frame++;
	settle_claims(cgram, demands, is_tenant);
	settle_claims(cgram, demands, is_thrifty_heir);
	settle_claims(cgram, demands, is_loaded);
	settle_claims(cgram, demands, is_heir);
	demands_grant(demands, cgram->slot_count);

	for (int i = 0; i < demands->count; i++) {
		struct demand *demand = &demands->list[i];

		if (!demand->is_granted)
			continue;
		if (demand->slot == NO_SLOT)
			demand->slot = longest_unused(cgram, vacancies(cgram, demands));
		cgram->slots[demand->slot] = (struct slot){ *demand, cgram->frame };
	}
}

int cgram_nearest(const struct cgram *cgram, const struct demand *demand, int *distance)
{
	int nearest = NO_SLOT;

	for (int slot = 0; slot < cgram->slot_count; slot++) {
		const struct demand *tenant = &cgram->slots[slot].tenant;
		int candidate = bitmap_distance(tenant->bitmap, demand->bitmap);

		if (cgram->slots[slot].shown_in == cgram->frame && candidate < *distance &&
		    (demand->is_animated || !tenant->is_animated)) {
			*distance = candidate;
			nearest = slot;
		}
	}
	return nearest;
}
