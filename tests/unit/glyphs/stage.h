/* An allocator, with the frame that goes in and the image that comes out. */
#pragma once

#include <uchar.h>

#include "daemon/glyphs/allocator.h"
#include "protocol/span.h"
#include "tests/unit/unit.h"

struct stage {
	struct geometry geometry;
	enum rom rom;
	struct allocator *allocator;
	struct frame frame;
	struct image image, previous;
};

static inline void stage_clear(struct stage *stage)
{
	for (int row = 0; row < ROWS_MAX; row++)
		for (int column = 0; column < COLUMNS_MAX; column++)
			stage->frame.cells[row][column] = cell_of_character(' ');
}

static inline void stage_open(struct stage *stage, int columns, int rows, int cell_height,
			      enum rom rom)
{
	struct reason why;

	*stage = (struct stage){
		.geometry = { .columns = columns, .rows = rows, .cell_height = cell_height },
		.rom = rom,
	};
	assert_true(geometry_complete(&stage->geometry, LAYOUT_STANDARD, &why));
	stage->allocator = allocator_new(&stage->geometry, rom);
	assert_non_null(stage->allocator);
	stage_clear(stage);
}

/* A 40x4 with ROM A00, as a cmocka fixture. */
static inline int stage_set_up(void **state)
{
	*state = test_malloc(sizeof(struct stage));
	stage_open(*state, 40, 4, CELL_HEIGHT_5X8, ROM_A00);
	return 0;
}

static inline int stage_tear_down(void **state)
{
	allocator_free(((struct stage *)*state)->allocator);
	test_free(*state);
	return 0;
}

#define stage_test(test) cmocka_unit_test_setup_teardown(test, stage_set_up, stage_tear_down)

static inline void stage_write(struct stage *stage, int row, const char32_t *text)
{
	for (int column = 0; column < stage->geometry.columns; column++)
		stage->frame.cells[row][column] = cell_of_character(*text ? *text++ : ' ');
}

static inline void stage_fill(struct stage *stage, int row, int count, struct cell cell)
{
	for (int column = 0; column < count; column++)
		stage->frame.cells[row][column] = cell;
}

/* Returns the number of degraded bitmaps. */
static inline int stage_place(struct stage *stage)
{
	stage->previous = stage->image;
	return allocator_place(stage->allocator, &stage->frame, &stage->image);
}

static inline bitmap_t stage_pixels(const struct stage *stage, int column, int row)
{
	uint8_t code = stage->image.codes[row][column];

	if (code >= FIRST_ROM_CODE)
		return rom_bitmap(stage->rom, code, stage->geometry.cell_height);
	assert_in_range(code, 0, geometry_slots(&stage->geometry) - 1);
	return stage->image.slots[geometry_locate(&stage->geometry, column, row).controller][code];
}

static inline uint32_t stage_read(const struct stage *stage, int column, int row)
{
	return allocator_read(stage->allocator, stage->image.codes[row][column],
			      stage_pixels(stage, column, row), stage->frame.cells[row][column]);
}

static inline void assert_reads(const struct stage *stage, int row, const char32_t *text)
{
	for (int column = 0; text[column]; column++)
		assert_int_equal(stage_read(stage, column, row), text[column]);
}

#define assert_unchanged(stage, part)                                      \
	assert_memory_equal(&(stage)->image.part, &(stage)->previous.part, \
			    sizeof((stage)->image.part))

/* A different picture for each number below 1024, and none that a ROM has. */
static inline bitmap_t picture(unsigned number)
{
	return bitmap_band(0, 3, 0x15) | bitmap_band(3, 2, number) | bitmap_band(5, 3, number >> 5);
}

static inline struct cell glyph(bitmap_t bitmap)
{
	return (struct cell){ .kind = CELL_GLYPH, .bitmap = bitmap };
}

static inline struct cell step(uint32_t animation, bitmap_t bitmap)
{
	return (struct cell){ .kind = CELL_ANIMATION, .animation = animation, .bitmap = bitmap };
}
