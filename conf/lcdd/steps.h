/* The steps of a translation. Each adds the lines for one part of LCDd's configuration. */
#pragma once

#include "conf/lcdd/translation.h"

/* [server], [menu] and the linux_input driver. */
void translate_server(struct translation *translation);

/* These two are for the hd44780 driver: how the module is connected, and what module it is. */
void translate_connection(struct translation *translation);
void translate_display(struct translation *translation);

/* For the MtxOrb driver. */
void translate_matrix_orbital(struct translation *translation);

/* Both drivers have Size. */
struct size translate_size(struct translation *translation);

/* One for each ConnectionType, which is `type`. */
void translate_i2c(struct translation *translation, struct setting *type);
void translate_piplate(struct translation *translation, struct setting *type);
void translate_raspberrypi(struct translation *translation, struct setting *type);
void translate_gpio(struct translation *translation, struct setting *type);
void translate_los_panel(struct translation *translation, struct setting *type);
void translate_lcdserializer(struct translation *translation, struct setting *type);
void translate_ezio(struct translation *translation, struct setting *type);
void translate_lcd2usb(struct translation *translation, struct setting *type);
