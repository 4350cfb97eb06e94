#include "daemon/glyphs/allocator.h"

#include <stdlib.h>
#include <string.h>

#include "backends/hd44780/charset/font.h"
#include "daemon/glyphs/cgram.h"
#include "daemon/glyphs/repertoire.h"

struct allocator {
	struct geometry geometry;
	struct repertoire repertoire;
	struct cgram cgrams[CONTROLLERS_MAX];
};

/* A cell whose code depends on who gets the slots. */
struct waiter {
	uint8_t *code;
	const struct demand *demand;
	uint8_t stand_in; /* A ROM code for want of a slot, or NO_CODE to take the nearest bitmap.
			   */
};

/* What one controller's cells ask for. */
struct queue {
	struct demands demands;
	int waiter_count;
	struct waiter waiters[CONTROLLER_CELLS_MAX];
};

struct allocator *allocator_new(const struct geometry *geometry, enum rom rom)
{
	struct allocator *allocator = calloc(1, sizeof(*allocator));

	if (!allocator)
		return NULL;
	allocator->geometry = *geometry;
	repertoire_init(&allocator->repertoire, rom, geometry->cell_height);
	for (int controller = 0; controller < geometry->controllers; controller++)
		allocator->cgrams[controller].slot_count = geometry_slots(geometry);
	return allocator;
}

void allocator_free(struct allocator *allocator)
{
	free(allocator);
}

/* These return the cell's ROM code, or NO_CODE after describing what it wants instead. */

static uint8_t ask_for_character(struct repertoire *repertoire, uint32_t character,
				 struct demand *demand, uint8_t *stand_in)
{
	struct look look = repertoire_recall(repertoire, character);

	if (!look.needs_slot)
		return look.code;
	demand->bitmap = look.bitmap;
	demand->precedence = PRECEDENCE_CHARACTER;
	*stand_in = look.code;
	return NO_CODE;
}

static uint8_t ask_for_picture(struct repertoire *repertoire, const struct cell *cell,
			       struct demand *demand, uint8_t *stand_in)
{
	uint8_t code = repertoire_find(repertoire, cell->bitmap);

	demand->bitmap = cell->bitmap;
	demand->is_in_rom = code != NO_CODE;
	demand->is_animated = cell->kind == CELL_ANIMATION;
	if (cell->kind == CELL_DRAWING) {
		demand->precedence = PRECEDENCE_DRAWING;
		if (cell->character)
			*stand_in = repertoire_recall(repertoire, cell->character).code;
	} else {
		demand->precedence = PRECEDENCE_GLYPH;
		demand->identity = demand->is_animated ? cell->animation : cell->glyph;
	}
	return demand->is_animated ? NO_CODE : code;
}

static void enqueue_cell(struct repertoire *repertoire, const struct cell *cell, int position,
			 uint8_t *code, struct queue *queue)
{
	struct demand demand = { .first_cell = position };
	uint8_t stand_in = NO_CODE;

	if (cell->kind == CELL_ROM_CODE)
		*code = cell->rom_code >= FIRST_ROM_CODE && cell->rom_code <= UINT8_MAX
				? (uint8_t)cell->rom_code
				: REPLACEMENT_CODE;
	else if (cell->kind == CELL_CHARACTER)
		*code = ask_for_character(repertoire, cell->character, &demand, &stand_in);
	else
		*code = ask_for_picture(repertoire, cell, &demand, &stand_in);

	if (*code == NO_CODE)
		queue->waiters[queue->waiter_count++] =
			(struct waiter){ code, demands_add(&queue->demands, &demand), stand_in };
}

static void enqueue_segment(struct repertoire *repertoire, struct segment segment,
			    const struct frame *frame, struct image *image, struct queue *queue)
{
	for (int column = segment.column; column < segment.column + segment.length; column++) {
		const struct cell *cell = &frame->cells[segment.row][column];
		uint8_t *code = &image->codes[segment.row][column];

		if (cell->kind == CELL_CHARACTER && cell->character < ASCII_COUNT &&
		    repertoire->ascii[cell->character])
			*code = repertoire->ascii[cell->character];
		else
			enqueue_cell(repertoire, cell, segment.row * COLUMNS_MAX + column, code,
				     queue);
	}
}

/* Gives a cell its code. Returns whether that shows exactly what it asked for. */
static bool answer(const struct repertoire *repertoire, const struct cgram *cgram,
		   const struct waiter *waiter)
{
	const struct demand *demand = waiter->demand;
	int slot = demand->slot, distance = 0;

	if (slot == NO_SLOT && waiter->stand_in) {
		*waiter->code = waiter->stand_in;
		return false;
	}
	if (slot == NO_SLOT) {
		*waiter->code = repertoire_nearest(repertoire, demand->bitmap, &distance);
		slot = cgram_nearest(cgram, demand, &distance);
	}
	if (slot != NO_SLOT)
		*waiter->code = (uint8_t)slot;
	return distance == 0;
}

/* Returns the number of distinct bitmaps that were degraded. */
static int answer_all(const struct repertoire *repertoire, const struct cgram *cgram,
		      const struct queue *queue)
{
	bitmap_t degraded[CONTROLLER_CELLS_MAX];
	int count = 0;

	for (int i = 0; i < queue->waiter_count; i++) {
		int seen = 0;

		if (answer(repertoire, cgram, &queue->waiters[i]))
			continue;
		degraded[count] = queue->waiters[i].demand->bitmap;
		while (degraded[seen] != degraded[count])
			seen++;
		count += seen == count;
	}
	return count;
}

static int place_controller(struct allocator *allocator, int controller, const struct frame *frame,
			    struct image *image)
{
	const struct geometry *geometry = &allocator->geometry;
	struct cgram *cgram = &allocator->cgrams[controller];
	struct queue queue;

	queue.demands.count = queue.waiter_count = 0;
	for (int i = 0; i < geometry->segment_count; i++)
		if (geometry->segments[i].controller == controller)
			enqueue_segment(&allocator->repertoire, geometry->segments[i], frame, image,
					&queue);

	cgram_serve(cgram, &queue.demands);
	for (int slot = 0; slot < cgram->slot_count; slot++)
		image->slots[controller][slot] = cgram->slots[slot].tenant.bitmap;
	return answer_all(&allocator->repertoire, cgram, &queue);
}

int allocator_place(struct allocator *allocator, const struct frame *frame, struct image *image)
{
	int degraded = 0;

	memset(image, 0, sizeof(*image));
	memset(image->codes, ' ', sizeof(image->codes));
	image->cursor = frame->cursor;
	image->backlight = frame->backlight;
	for (int controller = 0; controller < allocator->geometry.controllers; controller++)
		degraded += place_controller(allocator, controller, frame, image);
	return degraded;
}

uint32_t allocator_read(const struct allocator *allocator, uint8_t code, bitmap_t pixels,
			struct cell meant)
{
	const struct repertoire *repertoire = &allocator->repertoire;
	uint32_t character = rom_character(repertoire->rom, code);

	if (meant.kind == CELL_CHARACTER && meant.character != character) {
		struct look look = repertoire_look(repertoire, meant.character);

		if (look.is_faithful && look.bitmap == pixels)
			return meant.character;
	}
	if (!character)
		character = rom_character(repertoire->rom, repertoire_find(repertoire, pixels));
	if (!character && pixels == bitmap_band(0, repertoire->cell_height, CELL_ROW_MASK))
		character = U'█';
	/* Text may have scrolled on since the glass was drawn. */
	if (!character && meant.kind == CELL_CHARACTER)
		character = font_identify(pixels, repertoire->rom, repertoire->cell_height);
	return character ? character : UNREADABLE_CHARACTER;
}
