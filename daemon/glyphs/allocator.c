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
struct pending_cell {
	uint8_t *code;
	const struct slot_request *request;
	/* The ROM code to show if it gets no slot, or NO_CODE for the nearest bitmap. */
	uint8_t stand_in;
};

/* What one controller's cells ask for. */
struct pending {
	struct slot_requests requests;
	int cell_count;
	struct pending_cell cells[CONTROLLER_CELLS_MAX];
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

/* These two return the cell's ROM code. If it needs a slot, they fill `request` and return NO_CODE.
 */

static uint8_t ask_for_character(struct repertoire *repertoire, uint32_t character,
				 struct slot_request *request, uint8_t *stand_in)
{
	struct appearance appearance = repertoire_recall(repertoire, character);

	if (!appearance.needs_slot)
		return appearance.code;
	request->bitmap = appearance.bitmap;
	request->precedence = PRECEDENCE_CHARACTER;
	*stand_in = appearance.code;
	return NO_CODE;
}

static uint8_t ask_for_picture(struct repertoire *repertoire, const struct cell *cell,
			       struct slot_request *request, uint8_t *stand_in)
{
	uint8_t code = repertoire_find(repertoire, cell->bitmap);

	request->bitmap = cell->bitmap;
	request->is_in_rom = code != NO_CODE;
	request->is_animated = cell->kind == CELL_ANIMATION;
	if (cell->kind == CELL_DRAWING) {
		request->precedence = PRECEDENCE_DRAWING;
		if (cell->character)
			*stand_in = repertoire_recall(repertoire, cell->character).code;
	} else {
		request->precedence = PRECEDENCE_GLYPH;
		request->identity = request->is_animated ? cell->animation : cell->glyph;
	}
	return request->is_animated ? NO_CODE : code;
}

static void place_cell(struct repertoire *repertoire, const struct cell *cell, int position,
		       uint8_t *code, struct pending *pending)
{
	struct slot_request request = { .first_cell = position };
	uint8_t stand_in = NO_CODE;

	if (cell->kind == CELL_ROM_CODE)
		*code = cell->rom_code >= FIRST_ROM_CODE && cell->rom_code <= UINT8_MAX
				? (uint8_t)cell->rom_code
				: REPLACEMENT_CODE;
	else if (cell->kind == CELL_CHARACTER)
		*code = ask_for_character(repertoire, cell->character, &request, &stand_in);
	else
		*code = ask_for_picture(repertoire, cell, &request, &stand_in);

	if (*code == NO_CODE)
		pending->cells[pending->cell_count++] = (struct pending_cell){
			code, slot_requests_add(&pending->requests, &request), stand_in
		};
}

static void place_segment(struct repertoire *repertoire, struct segment segment,
			  const struct frame *frame, struct image *image, struct pending *pending)
{
	for (int column = segment.column; column < segment.column + segment.length; column++) {
		const struct cell *cell = &frame->cells[segment.row][column];
		uint8_t *code = &image->codes[segment.row][column];

		if (cell->kind == CELL_CHARACTER && cell->character < ASCII_COUNT &&
		    repertoire->ascii[cell->character])
			*code = repertoire->ascii[cell->character];
		else
			place_cell(repertoire, cell, segment.row * COLUMNS_MAX + column, code,
				   pending);
	}
}

/* Gives a cell its code. Returns whether that shows exactly what it asked for. */
static bool resolve(const struct repertoire *repertoire, const struct cgram *cgram,
		    const struct pending_cell *cell)
{
	const struct slot_request *request = cell->request;
	int slot = request->slot, distance = 0;

	if (slot == NO_SLOT && cell->stand_in) {
		*cell->code = cell->stand_in;
		return false;
	}
	if (slot == NO_SLOT) {
		*cell->code = repertoire_nearest(repertoire, request->bitmap, &distance);
		slot = cgram_nearest(cgram, request, &distance);
	}
	if (slot != NO_SLOT)
		*cell->code = (uint8_t)slot;
	return distance == 0;
}

/* Returns the number of distinct bitmaps that were degraded. */
static int resolve_all(const struct repertoire *repertoire, const struct cgram *cgram,
		       const struct pending *pending)
{
	bitmap_t degraded[CONTROLLER_CELLS_MAX];
	int count = 0;

	for (int i = 0; i < pending->cell_count; i++) {
		int seen = 0;

		if (resolve(repertoire, cgram, &pending->cells[i]))
			continue;
		degraded[count] = pending->cells[i].request->bitmap;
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
	struct pending pending;

	pending.requests.count = pending.cell_count = 0;
	for (int i = 0; i < geometry->segment_count; i++)
		if (geometry->segments[i].controller == controller)
			place_segment(&allocator->repertoire, geometry->segments[i], frame, image,
				      &pending);

	cgram_assign(cgram, &pending.requests);
	for (int slot = 0; slot < cgram->slot_count; slot++)
		image->slots[controller][slot] = cgram->slots[slot].owner.bitmap;
	return resolve_all(&allocator->repertoire, cgram, &pending);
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
		struct appearance appearance = repertoire_appearance(repertoire, meant.character);

		if (appearance.is_faithful && appearance.bitmap == pixels)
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
