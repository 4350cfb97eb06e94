/* The value of a numeric, alpha or ip item while the user changes it, one place at a time. */
#pragma once

#include "conf/config.h"
#include "daemon/lcdproc/menu/ip.h"
#include "protocol/encoding.h"

enum { EDITOR_PLACES_MAX = 255, EDITOR_TEXT_SIZE = EDITOR_PLACES_MAX * UTF8_LENGTH_MAX + 1 };

/* One character in the client's own bytes, so that it gets back the encoding that it sent. */
struct editor_character {
	char bytes[UTF8_LENGTH_MAX + 1];
};

struct editor {
	struct item *item;
	enum lcdproc_charset charset;
	struct ip ip;
	struct editor_character places[EDITOR_PLACES_MAX];
	int count;
	int at;		   /* In a text, it may be the empty place after the last. */
	const char *error; /* Why the value was not taken, or NULL. */
};

/* Starts from the item's value. */
void editor_start(struct editor *editor, struct item *item, enum lcdproc_charset charset);

/* `change` is 1 or -1. Turning to the empty choice ends the text there. */
void editor_turn(struct editor *editor, int change);

/* Returns false if there is no place in that direction. */
bool editor_move(struct editor *editor, int change);

/* Gives the value to the item and tells its client, or sets the error and returns false. */
bool editor_commit(struct editor *editor);

/* Returns the column of the cursor in that text. */
int editor_text(const struct editor *editor, char text[EDITOR_TEXT_SIZE]);
