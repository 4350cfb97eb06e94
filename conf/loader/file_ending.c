#include "conf/loader/file_ending.h"

#include "conf/loader/keys.h"

struct file_ending file_ending_of(const struct settings *settings)
{
	struct file_ending ending = { .has_final_newline = settings->has_final_newline };

	for (size_t i = settings->count; i-- > 0 && !*ending.key;) {
		const struct setting *setting = &settings->items[i];
		const struct key *key = key_of_setting(setting);

		if (setting_is_flag(setting))
			continue;
		ending.has_settings = true;
		if (key && key->controls_access)
			continue;
		span_copy(setting->section, ending.section, sizeof ending.section);
		span_copy(setting->key, ending.key, sizeof ending.key);
	}
	return ending;
}

bool file_ending_is_reached(const struct file_ending *earlier, const struct settings *settings)
{
	for (size_t i = 0; i < settings->count; i++) {
		const struct setting *setting = &settings->items[i];

		if (!setting_is_flag(setting) &&
		    setting_is(setting, earlier->section, earlier->key))
			return true;
	}
	return !*earlier->key;
}
