/* Gives each key its value: from flags, or else from the file, or else its default. */
#include <string.h>

#include "conf/loader/items/item.h"
#include "conf/loader/loader.h"

static bool parse(const struct loader *loader, const struct key *key, const struct setting *setting,
		  struct span text, union item *item)
{
	const struct item_source source = {
		.key = key,
		.text = text,
		.raw = setting->raw,
		.file = setting_is_flag(setting) ? NULL : setting->origin.source,
	};
	struct reason why;

	memset(item, 0, key->item_size);
	if (!text.length)
		return key->is_optional ||
		       refuse_at(loader->why, setting->origin, "%s needs a value", key->name);
	if (key->type->parse(&source, item, &why))
		return true;
	if (strncmp(why.text, key->name, strlen(key->name)) == 0)
		return refuse_at(loader->why, setting->origin, "%s", why.text);
	return refuse_at(loader->why, setting->origin, "%s: %s", key->name, why.text);
}

static void store(const struct loader *loader, const struct key *key, int index,
		  const union item *item, struct setting *setting)
{
	void *field = (char *)loader->config + key->offset + (size_t)index * key->item_size;

	/* Most fields stay zero. A page that is never written to takes no memory. */
	if (memcmp(field, item->bytes, key->item_size) != 0)
		memcpy(field, item, key->item_size);
	if (!setting->target)
		setting->target = field;
	setting->target_size += key->item_size;
}

static bool append(const struct loader *loader, const struct key *key, const union item *item,
		   struct setting *setting)
{
	int *count = (int *)((char *)loader->config + key->count_offset);

	for (int i = 0; i < *count; i++)
		if (memcmp(key_item(key, loader->config, i), item->bytes, key->item_size) == 0)
			return true;
	if ((size_t)*count == key->capacity)
		return refuse_at(loader->why, setting->origin, "%s has more than %zu values",
				 key->name, key->capacity);
	store(loader, key, (*count)++, item, setting);
	return true;
}

static bool load_items(const struct loader *loader, const struct key *key, struct setting *setting)
{
	const char *separators = key->separators ? key->separators : "";
	const bool is_in_use = key_is_in_use(key, loader->config);
	struct span rest = setting->value;
	struct span text = item_take(&rest, separators);
	union item item;

	if (key->off_word && span_equals_ignoring_case(setting->value, key->off_word))
		return true;
	if (!text.length)
		return parse(loader, key, setting, setting->value, &item);
	for (; text.length; text = item_take(&rest, separators))
		if (!parse(loader, key, setting, text, &item) ||
		    (is_in_use && !append(loader, key, &item, setting)))
			return false;
	return true;
}

static bool load_single(const struct loader *loader, const struct key *key, struct setting *setting,
			const struct setting *first)
{
	union item item, earlier;

	if (!parse(loader, key, setting, setting->value, &item))
		return false;
	if (setting != first)
		return parse(loader, key, first, first->value, &earlier) &&
		       (memcmp(item.bytes, earlier.bytes, key->item_size) == 0 ||
			values_refuse_twice(loader, first, setting));
	if (key_is_in_use(key, loader->config))
		store(loader, key, 0, &item, setting);
	return true;
}

static bool load_setting(const struct loader *loader, const struct key *key,
			 struct setting *setting, const struct setting *first)
{
	return key->capacity ? load_items(loader, key, setting)
			     : load_single(loader, key, setting, first);
}

static bool load_default(const struct loader *loader, const struct key *key)
{
	struct setting setting = { .origin = { key->title, 0 }, .value = span_of(key->fallback) };

	return load_setting(loader, key, &setting, &setting);
}

static bool refuse_flag(const struct loader *loader, const struct key *key,
			const struct setting *flag)
{
	const struct key *other = key_sharing_flag(key);

	return refuse_at(loader->why, flag->origin, "%s needs --backend %s%s%s", key->name,
			 key->section, other ? " or " : "", other ? other->section : "");
}

/* Flags follow the file's lines in the list. If a key has any, its lines are ignored. */
static bool load_key(const struct loader *loader, const struct key *key)
{
	const struct setting *last = settings_last(&loader->settings, key->section, key->name);
	const struct setting *first = NULL;

	if (!last)
		return load_default(loader, key);
	if (setting_is_flag(last) && !key_is_in_use(key, loader->config))
		return refuse_flag(loader, key, last);
	for (struct setting *setting = loader->settings.items; setting <= last; setting++) {
		if (!setting_is(setting, key->section, key->name) ||
		    setting_is_flag(setting) != setting_is_flag(last))
			continue;
		first = first ? first : setting;
		if (!load_setting(loader, key, setting, first))
			return false;
	}
	return true;
}

/* The command line gave a shared flag to the first key that has it, as no backend was known. */
static void pass_on_shared_flag(const struct loader *loader, const struct key *key)
{
	const struct key *other = key_sharing_flag(key);

	if (!other || !key_is_in_use(other, loader->config))
		return;
	for (size_t i = 0; i < loader->settings.count; i++) {
		struct setting *setting = &loader->settings.items[i];

		if (setting_is_flag(setting) && strcmp(setting->origin.source, key->flag) == 0)
			setting->section = span_of(other->section);
	}
}

bool values_load(const struct loader *loader)
{
	for (const struct key *key = config_keys; key->name; key++) {
		pass_on_shared_flag(loader, key);
		if (!load_key(loader, key))
			return false;
	}
	return true;
}

const struct setting *values_source(const struct loader *loader, const void *field)
{
	for (size_t i = 0; i < loader->settings.count; i++) {
		const struct setting *setting = &loader->settings.items[i];

		/* One line may fill several items of a list. */
		if ((uintptr_t)field - (uintptr_t)setting->target < setting->target_size)
			return setting;
	}
	return NULL;
}

struct origin values_origin(const struct loader *loader, const void *field, const void *fallback)
{
	const struct setting *setting = values_source(loader, field);

	setting = setting ? setting : values_source(loader, fallback);
	return setting ? setting->origin : (struct origin){ "the defaults", 0 };
}

bool values_refuse_twice(const struct loader *loader, const struct setting *first,
			 const struct setting *second)
{
	char where[sizeof " on line 4294967295"] = "";

	if (!setting_is_flag(first))
		snprintf(where, sizeof where, " on line %u", first->origin.line);
	return refuse_at(loader->why, second->origin,
			 "%s is given twice, as '%s'%s and now as '%s'", EXCERPT(second->key),
			 EXCERPT(first->value), where, EXCERPT(second->value));
}
