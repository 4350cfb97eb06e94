/* Works out which chip answers on the I2C bus, and what follows from that. */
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

bool i2c_chip_complete(const struct loader *loader)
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
