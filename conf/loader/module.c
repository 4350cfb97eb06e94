/* Works out the chips and the geometry of a module from the keys that were given. */
#include <string.h>

#include "backends/hd44780/bitmap.h"
#include "backends/i2c/presets.h"
#include "conf/loader/loader.h"

static const struct chip {
	enum expander_kind expander;
	enum controller_kind controller; /* Where there is no expander. */
	uint8_t address;
} chips[] = {
	[CHIP_PCF8574] = { EXPANDER_PCF8574, CONTROLLER_HD44780, 0x27 },
	[CHIP_MCP23008] = { EXPANDER_MCP23008, CONTROLLER_HD44780, 0x20 },
	[CHIP_MCP23017] = { EXPANDER_MCP23017, CONTROLLER_HD44780, 0x20 },
	[CHIP_AIP31068] = { EXPANDER_NONE, CONTROLLER_AIP31068, 0x3E },
	[CHIP_ST7032] = { EXPANDER_NONE, CONTROLLER_ST7032, 0x3E },
	[CHIP_US2066] = { EXPANDER_NONE, CONTROLLER_US2066, 0x3C },
};

static bool chip_suits(const struct chip *chip, enum controller_kind controller)
{
	return chip->expander == EXPANDER_NONE ? chip->controller == controller
					       : !controller_has_own_port(controller);
}

static enum i2c_chip implied_chip(const struct config *config)
{
	const enum controller_kind controller = config->module.controller;
	const int preset = config->description.preset;

	for (enum i2c_chip chip = 0; chip < COUNT_OF(chips); chip++) {
		const bool is_of_preset =
			preset == PRESET_CUSTOM ||
			chips[chip].expander == preset_at((size_t)preset)->expander;

		if (chip_suits(&chips[chip], controller) &&
		    (controller_has_own_port(controller) || is_of_preset))
			return chip;
	}
	return CHIP_PCF8574;
}

static bool complete_i2c(const struct loader *loader)
{
	struct module_description *description = &loader->config->description;
	struct module_options *module = &loader->config->module;
	const struct setting *expander = values_source(loader, &description->chip);
	const struct setting *controller = values_source(loader, &module->controller);

	if (!expander)
		description->chip = implied_chip(loader->config);
	const struct chip *chip = &chips[description->chip];

	if (expander && controller && !chip_suits(chip, module->controller))
		return refuse_at(loader->why, expander->origin,
				 "expander %s does not go with controller %s; remove one of them",
				 EXCERPT(expander->value), EXCERPT(controller->value));
	if (module->i2c.light != LIGHT_NONE && chip->expander != EXPANDER_NONE)
		return refuse_at(loader->why,
				 values_origin(loader, &module->i2c.light, &module->backend),
				 "light is for a module with its own I2C port, such as expander = "
				 "aip31068; behind an expander, name the light's pins");
	if (!controller)
		module->controller = chip->controller;
	if (!values_source(loader, &module->i2c.address))
		module->i2c.address = chip->address;
	module->i2c.expander = chip->expander;
	return true;
}

static bool complete_bus(const struct loader *loader)
{
	const struct module_options *module = &loader->config->module;

	if (module->backend == BACKEND_GPIO && controller_has_own_port(module->controller))
		return refuse_at(loader->why,
				 values_origin(loader, &module->controller, &module->backend),
				 "this controller needs backend = i2c");
	return module->backend != BACKEND_I2C || complete_i2c(loader);
}

/* The upper halves of these controllers' ROMs differ from A00, and from module to module. */
static void complete_rom(const struct loader *loader)
{
	struct module_options *module = &loader->config->module;
	const enum controller_kind controller = module->controller;

	if (!values_source(loader, &module->rom) &&
	    (controller == CONTROLLER_WS0010 || controller == CONTROLLER_ST7032 ||
	     controller == CONTROLLER_US2066))
		module->rom = ROM_ASCII;
}

static bool complete_layout(const struct loader *loader)
{
	struct module_description *description = &loader->config->description;
	const struct module_options *module = &loader->config->module;
	const int *cell_height = &module->geometry.cell_height;
	const bool is_given = values_source(loader, &description->layout);

	if (*cell_height == CELL_HEIGHT_5X8) {
		if (!is_given && module->controller == CONTROLLER_US2066 &&
		    description->size.rows > 2)
			description->layout = LAYOUT_KS0073;
		return true;
	}
	if (!controller_has_tall_font(module->controller))
		return refuse_at(loader->why,
				 values_origin(loader, cell_height, &module->controller),
				 "this controller has no 5x10 font; set font = 5x8");
	if (description->size.rows != 1)
		return refuse_at(loader->why,
				 values_origin(loader, cell_height, &description->size),
				 "font 5x10 needs a size of one row, not %dx%d",
				 description->size.columns, description->size.rows);
	if (is_given && description->layout != LAYOUT_LINEAR)
		return refuse_at(loader->why,
				 values_origin(loader, &description->layout, cell_height),
				 "font 5x10 needs layout = linear");
	description->layout = LAYOUT_LINEAR;
	return true;
}

static bool refuse_geometry(const struct loader *loader, const char *cause)
{
	const struct module_description *description = &loader->config->description;
	const void *suspects[] = { description->segments, &description->layout,
				   &description->size };

	for (size_t i = 0; i < COUNT_OF(suspects); i++) {
		const struct setting *setting = values_source(loader, suspects[i]);

		if (setting)
			return refuse_at(loader->why, setting->origin, "%s: %s",
					 EXCERPT(setting->key), cause);
	}
	return refuse_at(loader->why,
			 values_origin(loader, &description->chip, &loader->config->module.backend),
			 "size is not set: %s", cause);
}

static bool complete_geometry(const struct loader *loader)
{
	const struct module_description *description = &loader->config->description;
	struct module_options *module = &loader->config->module;
	struct geometry *geometry = &module->geometry;
	struct reason why;

	geometry->columns = description->size.columns;
	geometry->rows = description->size.rows;
	geometry->segment_count = description->segment_count;
	memcpy(geometry->segments, description->segments, sizeof geometry->segments);
	if (!geometry_complete(geometry, description->layout, &why))
		return refuse_geometry(loader, why.text);
	if (controller_has_own_port(module->controller) && geometry->controllers > 1) {
		reason_set(&why,
			   "a %dx%d has %d controllers, but a module with its own I2C port has one",
			   geometry->columns, geometry->rows, geometry->controllers);
		return refuse_geometry(loader, why.text);
	}
	return true;
}

bool module_complete(const struct loader *loader)
{
	if (!complete_bus(loader))
		return false;
	complete_rom(loader);
	return complete_layout(loader) && complete_geometry(loader);
}
