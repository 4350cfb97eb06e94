#include "backends/serial/key_reader.h"

#include "backends/key_map.h"
#include "backends/timing.h"

/* This many stray bytes are noise, unless there is a pause of this length between them. */
enum { NOISE_BYTES = 8, NOISE_PAUSE_MS = 50 };

static void note_stray_byte(struct key_reader *reader, int64_t now_ns)
{
	reader->stray_ns = now_ns;
	if (reader->stray_bytes < NOISE_BYTES)
		reader->stray_bytes++;
}

/* Returns the key whose press this byte completes, or NULL. */
static const char *take_byte(struct key_reader *reader, uint8_t byte, int64_t now_ns)
{
	const struct key_format *format = reader->format;
	const char *key = key_map_find(reader->map, byte);
	const bool has_prefix = format->prefix != NO_KEY_PREFIX;
	const bool is_code = has_prefix ? reader->follows_prefix : key != NULL;

	reader->follows_prefix = has_prefix && byte == format->prefix;
	if (reader->follows_prefix)
		return NULL;
	if (!is_code) {
		note_stray_byte(reader, now_ns);
		return NULL;
	}
	const bool is_held = format->is_polled && byte == reader->last_code;

	reader->last_code = byte;
	return is_held ? NULL : key;
}

void key_reader_take(struct key_reader *reader, const uint8_t *bytes, size_t count, int64_t now_ns,
		     struct key_presses *presses)
{
	const int count_before = presses->count;

	if (now_ns - reader->stray_ns >= MILLISECONDS(NOISE_PAUSE_MS))
		reader->stray_bytes = 0;
	for (size_t i = 0; i < count; i++) {
		const char *key = take_byte(reader, bytes[i], now_ns);

		if (key)
			key_presses_add(presses, key);
	}
	if (reader->stray_bytes == NOISE_BYTES) {
		presses->count = count_before;
		reader->follows_prefix = false;
	}
}
