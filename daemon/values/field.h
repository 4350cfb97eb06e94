/* A place in a text that shows a value or the time: {@NAME:FORMAT}. */
#pragma once

#include "daemon/values/readings.h"

enum {
	FIELD_WIDTH_MAX = COLUMNS_MAX,
	FIELD_DECIMALS_MAX = 9,
	FIELD_LENGTH_MAX = VALUE_LENGTH_MAX, /* The most cells that a field can fill. */
	FIELD_SOURCE_SIZE = sizeof "{@time:}" + VALUE_NAME_LENGTH_MAX + sizeof ":>80.9",
	NO_DECIMALS = -1,
};

struct field {
	enum alignment alignment;
	int width; /* For the time, the most that it needs. For a value, 0 unless it is fixed. */
	int decimals;
	bool is_time;
	bool shows_seconds;
	bool has_fixed_width;
	char name[VALUE_NAME_LENGTH_MAX + 1]; /* For the time, its format. */
};

/* Reads what stands between "{@" and "}". */
bool field_parse(struct span source, struct field *field, struct reason *why);

/* The way back, with the braces. */
void field_print(const struct field *field, char source[FIELD_SOURCE_SIZE]);

/* Writes what the field shows now, and returns its length. Only `room` cells will be seen. */
int field_render(const struct field *field, const struct readings *readings, int room,
		 symbol_t cells[FIELD_LENGTH_MAX]);

/* The same for a typical reading, such as 00:00 or 0.0, from which to plan a big field's room. */
int field_render_sample(const struct field *field, symbol_t cells[FIELD_LENGTH_MAX]);
