/* What a running daemon takes over from a configuration that was read again. */
#include <string.h>

#include "conf/loader/keys.h"

static bool differs(const struct key *key, const struct config *a, const struct config *b)
{
	const int count = key_item_count(key, a);

	return count != key_item_count(key, b) || memcmp(key_item(key, a, 0), key_item(key, b, 0),
							 (size_t)count * key->item_size) != 0;
}

static void copy_value(const struct key *key, struct config *to, const struct config *from)
{
	const int count = key_item_count(key, from);

	memcpy((char *)to + key->offset, key_item(key, from, 0), (size_t)count * key->item_size);
	if (key->capacity)
		memcpy((char *)to + key->count_offset, &count, sizeof count);
}

const char *config_adopt(struct config *config, struct config *fresh)
{
	struct library_glyph *stale_glyphs = config->library.glyphs;
	const char *needs_restart = NULL;

	for (const struct key *key = config_keys; key->name; key++) {
		if (!key_is_in_use(key, config) || !differs(key, config, fresh))
			continue;
		if (key->reloads)
			copy_value(key, config, fresh);
		else if (!needs_restart)
			needs_restart = key->title;
	}
	config->library = fresh->library;
	fresh->library.glyphs = stale_glyphs;
	config_free(fresh);
	return needs_restart;
}
