#include "daemon/glyphs/builtin.h"

#include <uchar.h>

#include "backends/hd44780/charset/sheet.h"

enum { ICONS_ACROSS = 5, NAME_SIZE = 15, ICON_PITCH = 3, EMOJI_MAX = 10 };

/* Icons side by side under their names, three drawings apart to leave the names room. */
struct icon_strip {
	char names[ICONS_ACROSS][NAME_SIZE];
	char rows[CELL_HEIGHT_5X8][STRIP_WIDTH];
};

static const struct icon_strip strips[] = {
#include "daemon/glyphs/builtin.inc"
};

/* Signs that the font draws, such as ♥ and ⚡, are not listed. */
static const struct {
	char name[NAME_SIZE];
	char32_t emoji[EMOJI_MAX + 1];
} emoji_glyphs[] = {
	{ "arrow_down", U"🔽🔻📉📥" },
	{ "arrow_up", U"🔼🔺📈📤" },
	{ "battery", U"🔋" },
	{ "battery_1", U"🪫" },
	{ "bell", U"🛎🚨" },
	{ "bolt", U"🌩⛈" },
	{ "bulb", U"💡" },
	{ "calendar", U"📅📆🗓" },
	{ "car", U"🚗🚘🚙" },
	{ "check", U"🗸" },
	{ "clock", U"⏰⌚⏱⏲🕐🕑🕒🕓🕔🕕" },
	{ "clock", U"🕖🕗🕘🕙🕚🕛🕰" },
	{ "cloud", U"⛅🌥🌫" },
	{ "cross", U"❎🚫⛔" },
	{ "disk", U"💾💽💿🖴" },
	{ "door", U"🚪" },
	{ "drop", U"💧💦🌢" },
	{ "fan", U"🌀🪭" },
	{ "flame", U"🔥" },
	{ "folder", U"📁📂" },
	{ "frown", U"😞😟😢😠😡😕" },
	{ "gear", U"⚙🔧🛠" },
	{ "heart", U"💓💖💗💙💚💛💜🖤🧡" },
	{ "heart_open", U"🤍" },
	{ "home", U"🏠🏡🏘" },
	{ "info", U"ℹ🛈" },
	{ "key", U"🔑🗝" },
	{ "leaf", U"🌱🌿🍃🪴" },
	{ "lock", U"🔒🔐🔏" },
	{ "mail", U"📧📨📩📫📬" },
	{ "monitor", U"🖥💻📺" },
	{ "moon", U"🌙🌛🌜☾☽💤" },
	{ "network", U"🖧🌐" },
	{ "note", U"🎼🎧" },
	{ "person", U"👤🧍🚶" },
	{ "phone", U"📱📞☎" },
	{ "plug", U"🔌" },
	{ "rain", U"🌧🌦☔" },
	{ "record", U"🔴🟢🔵🟡🟠⚫" },
	{ "refresh", U"🔄🔃🔁↻⟳" },
	{ "signal", U"📶📡" },
	{ "smiley", U"😃😄😁😎" },
	{ "snow", U"🌨❅❆⛄" },
	{ "speaker", U"🔈🔉🔊📢" },
	{ "star", U"🌟✨" },
	{ "stop", U"🛑🟥🟩⬛" },
	{ "sun", U"🌞🌤🔆" },
	{ "thermometer", U"🌡" },
	{ "trash", U"🗑" },
	{ "unlock", U"🔓" },
	{ "warning", U"❗❕" },
	{ "wifi", U"🛜" },
	{ "wind", U"💨🌬" },
};

const char *builtin_name(size_t index)
{
	const char *name;

	if (index >= COUNT_OF(strips) * ICONS_ACROSS)
		return NULL;
	name = strips[index / ICONS_ACROSS].names[index % ICONS_ACROSS];
	return *name ? name : NULL;
}

bool builtin_find(struct span name, bitmap_t *bitmap)
{
	const char *candidate;

	for (size_t i = 0; name.length && (candidate = builtin_name(i)); i++) {
		if (name.bytes[0] == candidate[0] && span_equals(name, candidate)) {
			*bitmap = sheet_read(strips[i / ICONS_ACROSS].rows, CELL_HEIGHT_5X8,
					     i % ICONS_ACROSS * ICON_PITCH);
			return true;
		}
	}
	return false;
}

bool builtin_find_emoji(uint32_t character, bitmap_t *bitmap)
{
	for (size_t i = 0; i < COUNT_OF(emoji_glyphs); i++)
		for (const char32_t *emoji = emoji_glyphs[i].emoji; *emoji; emoji++)
			if (*emoji == character)
				return builtin_find(span_of(emoji_glyphs[i].name), bitmap);
	return false;
}
