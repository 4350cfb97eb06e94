#include "backends/keycodes.h"

#include <linux/input-event-codes.h>
#include <stddef.h>

/* The names are in place, since pointers would need relocating into private memory. */
static const struct {
	unsigned short code;
	char name[12];
} keys[] = {
	/* clang-format off */
	{ KEY_UP, "Up" }, { KEY_DOWN, "Down" },
	{ KEY_LEFT, "Left" }, { KEY_RIGHT, "Right" },
	{ KEY_ENTER, "Enter" }, { KEY_KPENTER, "Enter" },
	{ KEY_OK, "Enter" }, { KEY_SELECT, "Enter" },
	{ KEY_ESC, "Escape" }, { KEY_BACK, "Escape" },
	{ KEY_EXIT, "Escape" }, { KEY_MENU, "Menu" },
	{ KEY_SPACE, "Space" }, { KEY_TAB, "Tab" },
	{ KEY_BACKSPACE, "Backspace" }, { KEY_DELETE, "Delete" },
	{ KEY_HOME, "Home" }, { KEY_END, "End" },
	{ KEY_PAGEUP, "PageUp" }, { KEY_PAGEDOWN, "PageDown" },
	{ KEY_PLAYPAUSE, "Play" }, { KEY_STOPCD, "Stop" },
	{ KEY_NEXTSONG, "Next" }, { KEY_PREVIOUSSONG, "Previous" },
	{ KEY_VOLUMEUP, "VolumeUp" }, { KEY_VOLUMEDOWN, "VolumeDown" },
	{ KEY_MUTE, "Mute" }, { KEY_POWER, "Power" },
	{ KEY_F1, "F1" }, { KEY_F2, "F2" }, { KEY_F3, "F3" }, { KEY_F4, "F4" },
	{ KEY_F5, "F5" }, { KEY_F6, "F6" }, { KEY_F7, "F7" }, { KEY_F8, "F8" },
	{ KEY_F9, "F9" }, { KEY_F10, "F10" }, { KEY_F11, "F11" }, { KEY_F12, "F12" },
	{ KEY_0, "0" }, { KEY_1, "1" }, { KEY_2, "2" }, { KEY_3, "3" }, { KEY_4, "4" },
	{ KEY_5, "5" }, { KEY_6, "6" }, { KEY_7, "7" }, { KEY_8, "8" }, { KEY_9, "9" },
	{ KEY_KP0, "0" }, { KEY_KP1, "1" }, { KEY_KP2, "2" }, { KEY_KP3, "3" }, { KEY_KP4, "4" },
	{ KEY_KP5, "5" }, { KEY_KP6, "6" }, { KEY_KP7, "7" }, { KEY_KP8, "8" }, { KEY_KP9, "9" },
	{ KEY_A, "A" }, { KEY_B, "B" }, { KEY_C, "C" }, { KEY_D, "D" }, { KEY_E, "E" },
	{ KEY_F, "F" }, { KEY_G, "G" }, { KEY_H, "H" }, { KEY_I, "I" }, { KEY_J, "J" },
	{ KEY_K, "K" }, { KEY_L, "L" }, { KEY_M, "M" }, { KEY_N, "N" }, { KEY_O, "O" },
	{ KEY_P, "P" }, { KEY_Q, "Q" }, { KEY_R, "R" }, { KEY_S, "S" }, { KEY_T, "T" },
	{ KEY_U, "U" }, { KEY_V, "V" }, { KEY_W, "W" }, { KEY_X, "X" }, { KEY_Y, "Y" },
	{ KEY_Z, "Z" },
	/* clang-format on */
};

const char *keycode_name(unsigned code)
{
	for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
		if (keys[i].code == code)
			return keys[i].name;
	return NULL;
}
