/* A keyboard made with uinput. It presses and releases each key code on its standard input. */
#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int plug_in(void)
{
	const struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL, .name = "keyboard" };
	const int device = open("/dev/uinput", O_WRONLY);

	if (device < 0 || ioctl(device, UI_SET_EVBIT, EV_KEY) < 0)
		err(EXIT_FAILURE, "/dev/uinput");
	for (int code = KEY_ESC; code <= KEY_DELETE; code++)
		if (ioctl(device, UI_SET_KEYBIT, code) < 0)
			err(EXIT_FAILURE, "cannot add key %d", code);
	if (ioctl(device, UI_DEV_SETUP, &setup) < 0 || ioctl(device, UI_DEV_CREATE) < 0)
		err(EXIT_FAILURE, "cannot make the keyboard");
	return device;
}

static void tap(int device, __u16 code)
{
	const struct input_event events[] = {
		{ .type = EV_KEY, .code = code, .value = 1 },
		{ .type = EV_SYN, .code = SYN_REPORT },
		{ .type = EV_KEY, .code = code, .value = 0 },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	if (write(device, events, sizeof events) != (ssize_t)sizeof events)
		err(EXIT_FAILURE, "cannot press key %d", code);
}

int main(void)
{
	const int device = plug_in();
	char line[16];

	while (fgets(line, sizeof line, stdin))
		tap(device, (__u16)strtoul(line, NULL, 10));
	return EXIT_SUCCESS;
}
