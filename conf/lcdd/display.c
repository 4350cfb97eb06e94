/* The keys of LCDd's hd44780 driver that describe the module. */
#include "conf/lcdd/steps.h"
#include "conf/loader/items/item.h"

enum {
	SECOND_LINE = 0x40,
	EXTENDED_LINE_STEP = 0x20,
	UNDELAYED_KHZ = 250, /* The oscillator that LCDd's waits suit with DelayMult=1. */
	DELAY_FACTOR_MAX = 25,
};

struct size translate_size(struct translation *translation)
{
	struct setting *setting = driver_find(translation, "Size");
	struct size size = { 20, 4 };
	struct reason why;

	if (setting &&
	    !size_item.parse(&(struct item_source){ .text = setting->value }, &size, &why))
		translation_fail(translation, setting, why.text);
	translation_add(translation, "display", "size", setting, "%dx%d", size.columns, size.rows);
	return size;
}

/* Returns whether the model has the extended mode. */
static bool translate_model(struct translation *translation)
{
	struct setting *model = driver_find(translation, "Model");
	const struct span name = model ? model->value : span_of("");

	if (span_equals_ignoring_case(name, "winstar_oled"))
		translation_add(translation, "display", "controller", model, "ws0010");
	if (span_equals_ignoring_case(name, "default"))
		carry(model);
	if (span_equals_ignoring_case(name, "extended") ||
	    span_equals_ignoring_case(name, "ks0073"))
		return carry(model);
	return translation_flag(driver_find(translation, "ExtendedMode"));
}

static void add_row(struct translation *translation, struct setting *from, struct size size,
		    int row, int controller, int address)
{
	translation_add(translation, "display", "segment", from, "%d 1 %d %d 0x%02X", row + 1,
			size.columns, controller + 1, (unsigned)address);
}

static void translate_extended_rows(struct translation *translation, struct size size)
{
	struct setting *setting = driver_find(translation, "LineAddress");
	const int step = translation_number(translation, setting, EXTENDED_LINE_STEP);

	if (step != EXTENDED_LINE_STEP)
		translation_fail(translation, setting,
				 "lcdmux has no set-up for such a controller");
	else if (size.rows > 2)
		translation_add(translation, "display", "layout", NULL, "ks0073");
}

/* vspan lists how many rows each controller has. */
static void translate_spans(struct translation *translation, struct setting *vspan,
			    struct size size)
{
	struct span rest = vspan->value;
	struct reason why;
	int row = 0, height;

	if (span_find(rest, ',') == rest.length ||
	    (span_equals(rest, "2,2") && size.columns > 20 && size.columns <= 40))
		return;
	for (int controller = 0; rest.length; controller++, row += height) {
		if (!word_to_int(item_take(&rest, ","), "height", 1, size.rows - row, &height,
				 &why)) {
			translation_fail(translation, vspan,
					 "the heights must add up to that of Size");
			return;
		}
		for (int i = 0; i < height; i++)
			add_row(translation, vspan, size, row + i, controller,
				i % 2 * SECOND_LINE + i / 2 * size.columns);
	}
}

/* Where no ROM is named, the controller's default applies. A ROM that we lack becomes ascii. */
static void translate_charmap(struct translation *translation)
{
	static const struct {
		const char *name, *rom, *charset;
	} charmaps[] = {
		{ "hd44780_default", NULL, NULL },     { "none", NULL, "rom" },
		{ "hd44780_euro", "a02", NULL },       { "hd44780_koi8_r", "a02", "koi8-r" },
		{ "hd44780_cp1251", "a02", "cp1251" }, { "hd44780_8859_5", "a02", "iso8859-5" },
		{ "ea_ks0073", "ascii", NULL },	       { "sed1278f_0b", "ascii", NULL },
		{ "upd16314", "ascii", NULL },
	};
	struct setting *setting = driver_find(translation, "CharMap");

	for (size_t i = 0; setting && i < COUNT_OF(charmaps); i++) {
		if (!span_equals_ignoring_case(setting->value, charmaps[i].name))
			continue;
		carry(setting);
		if (charmaps[i].rom)
			translation_add(translation, "display", "rom", setting, "%s",
					charmaps[i].rom);
		translation_copy(translation, "lcdproc", "charset", NULL, charmaps[i].charset);
	}
}

static void translate_timing(struct translation *translation)
{
	struct setting *refresh = driver_find(translation, "RefreshDisplay");
	struct setting *delay = driver_find(translation, "DelayMult");
	const int seconds = translation_number(translation, refresh, 0);
	const int factor = translation_number(translation, delay, 1);

	if (seconds)
		translation_add(translation, "display", "refresh", refresh, "%d", seconds);
	if (factor > 1)
		translation_add(translation, "display", "oscillator_khz", delay, "%d",
				UNDELAYED_KHZ /
					(factor < DELAY_FACTOR_MAX ? factor : DELAY_FACTOR_MAX))
			->note =
			"From DelayMult. The default already suits slow modules: try without.";
}

void translate_display(struct translation *translation)
{
	const struct size size = translate_size(translation);
	struct setting *vspan = carry(driver_find(translation, "vspan"));

	if (translate_model(translation))
		translate_extended_rows(translation, size);
	if (vspan)
		translate_spans(translation, vspan, size);
	translate_charmap(translation);
	translate_timing(translation);
}
