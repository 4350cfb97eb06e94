/* The kinds of value that a key can have, one item at a time: how each is read and written. */
#pragma once

#include "conf/loader/keys.h"

enum { ITEM_TEXT_SIZE = CONFIG_PATH_SIZE, CHOICES_MAX = 32, I2C_ADDRESS_MAX = 0x77 };

/* Room for an item of any type. */
union item {
	char bytes[CONFIG_PATH_SIZE];
	max_align_t alignment;
};

struct item_source {
	const struct key *key;
	struct span text;
	struct span raw;  /* The whole value as it was written, with its quotes and comment. */
	const char *file; /* That relative paths start beside. NULL for the working directory. */
};

struct item_type {
	/* `item` starts zeroed, so that equal values have equal bytes. */
	bool (*parse)(const struct item_source *source, void *item, struct reason *why);
	void (*format)(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE]);
	bool quotes_itself; /* What format() writes is printed as it is. */
};

extern const struct item_type number_item, switch_item, inverse_switch_item, choice_item, text_item,
	path_item, chip_item;

extern const struct item_type seconds_item, daily_period_item;

extern const struct item_type command_text_item;

extern const struct item_type listener_item, web_listener_item, network_item, host_item;

extern const struct item_type size_item, font_item, segment_item, i2c_address_item, preset_item;

extern const struct item_type gpio_pin_item, i2c_pin_item, gpio_button_item, i2c_button_item;

extern const struct item_type key_name_item, key_binding_item;

/* The source's text, as an absolute path. */
bool item_read_path(const struct item_source *source, char *path, size_t size, struct reason *why);

/* Gives the usual keys the letter case that LCDproc's clients expect. */
bool item_read_key_name(struct span text, char name[KEY_NAME_SIZE], struct reason *why);

/* For a key that may be "auto". Each returns whether the value is that, and has dealt with it. */
bool item_parse_auto(const struct item_source *source, int *value);
bool item_format_auto(const struct key *key, int value, char text[ITEM_TEXT_SIZE]);

/* Removes a decimal number of up to 65535, and the blanks around it. */
bool item_take_number(struct span *rest, int *value);

/* Reads hex digits, with or without "0x". */
bool item_read_hex(struct span text, unsigned max, unsigned *value);

/* Removes the next piece that is not empty, without blanks or quotes around it. */
struct span item_take(struct span *rest, const char *separators);

void item_format_text(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE]);
