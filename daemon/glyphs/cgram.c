#include "daemon/glyphs/cgram.h"

/* Whether a request has a reason to prefer this slot to the others. */
typedef bool claim_t(const struct cgram *cgram, const struct slot *slot,
		     const struct slot_request *request);

static bool was_on_show(const struct cgram *cgram, const struct slot *slot)
{
	return slot->shown_in && slot->shown_in == cgram->frame - 1;
}

static bool is_owner(const struct cgram *cgram, const struct slot *slot,
		     const struct slot_request *request)
{
	if (!was_on_show(cgram, slot) || slot->owner.is_animated != request->is_animated)
		return false;
	return request->is_animated ? slot->owner.identity == request->identity
				    : slot->owner.bitmap == request->bitmap;
}

/* A glyph that was redefined takes the slot that its cells show, so that only CGRAM changes. */
static bool redefines_owner(const struct cgram *cgram, const struct slot *slot,
			    const struct slot_request *request)
{
	return was_on_show(cgram, slot) && request->precedence == PRECEDENCE_GLYPH &&
	       slot->owner.precedence == PRECEDENCE_GLYPH &&
	       slot->owner.first_cell == request->first_cell &&
	       (slot->owner.identity == request->identity || request->is_animated);
}

/*
 * Another slot may hold the new bitmap already. Rewriting the rows of the old slot is still cheaper
 * if the glyph fills more cells than it has rows, as each cell would need its new code.
 */
static bool is_cheaper_to_reload(const struct cgram *cgram, const struct slot *slot,
				 const struct slot_request *request)
{
	return redefines_owner(cgram, slot, request) &&
	       (request->is_animated || request->cell_count > CELL_HEIGHT_5X8);
}

static bool is_loaded(const struct cgram *cgram, const struct slot *slot,
		      const struct slot_request *request)
{
	(void)cgram;
	return slot->owner.bitmap == request->bitmap;
}

/* Bit N is set if no request has slot N. */
static unsigned free_slots(const struct cgram *cgram, const struct slot_requests *requests)
{
	unsigned unclaimed = (1U << cgram->slot_count) - 1;

	for (int i = 0; i < requests->count; i++)
		if (requests->list[i].slot != NO_SLOT)
			unclaimed &= ~(1U << requests->list[i].slot);
	return unclaimed;
}

static void settle_claims(const struct cgram *cgram, struct slot_requests *requests,
			  claim_t *has_claim)
{
	unsigned unclaimed = free_slots(cgram, requests);

	for (int i = 0; i < requests->count; i++) {
		struct slot_request *request = &requests->list[i];

		for (int slot = 0; slot < cgram->slot_count && request->slot == NO_SLOT; slot++) {
			if (unclaimed >> slot & 1 &&
			    has_claim(cgram, &cgram->slots[slot], request)) {
				request->slot = slot;
				unclaimed &= ~(1U << slot);
			}
		}
	}
}

static int longest_unused(const struct cgram *cgram, unsigned unclaimed)
{
	int oldest = __builtin_ctz(unclaimed);

	for (int slot = oldest + 1; slot < cgram->slot_count; slot++)
		if (unclaimed >> slot & 1 &&
		    cgram->slots[slot].shown_in < cgram->slots[oldest].shown_in)
			oldest = slot;
	return oldest;
}

void cgram_assign(struct cgram *cgram, struct slot_requests *requests)
{
	cgram->frame++;
	settle_claims(cgram, requests, is_owner);
	settle_claims(cgram, requests, is_cheaper_to_reload);
	settle_claims(cgram, requests, is_loaded);
	settle_claims(cgram, requests, redefines_owner);
	slot_requests_grant(requests, cgram->slot_count);

	for (int i = 0; i < requests->count; i++) {
		struct slot_request *request = &requests->list[i];

		if (!request->is_granted)
			continue;
		if (request->slot == NO_SLOT)
			request->slot = longest_unused(cgram, free_slots(cgram, requests));
		cgram->slots[request->slot] = (struct slot){ *request, cgram->frame };
	}
}

int cgram_nearest(const struct cgram *cgram, const struct slot_request *request, int *distance)
{
	int nearest = NO_SLOT;

	for (int slot = 0; slot < cgram->slot_count; slot++) {
		const struct slot_request *owner = &cgram->slots[slot].owner;
		int candidate = bitmap_distance(owner->bitmap, request->bitmap);

		if (cgram->slots[slot].shown_in == cgram->frame && candidate < *distance &&
		    (request->is_animated || !owner->is_animated)) {
			*distance = candidate;
			nearest = slot;
		}
	}
	return nearest;
}
