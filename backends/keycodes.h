/* Names for the keys of Linux input devices. */
#pragma once

/* Returns NULL for a key that has none. */
const char *keycode_name(unsigned code);
