#include "backends/serial/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "backends/device.h"
#include "backends/timing.h"

enum {
	BITS_PER_BYTE = 10, /* With the start bit and the stop bit. */
	STALL_MS = 1000,    /* Bytes that are this late will not leave at all. */
	DRAIN_CHECK_MS = 2,
	TTY_ACM_MAJOR = 166,
	TTY_USB_MAJOR = 188,
};

static const struct rate {
	int baud;
	speed_t speed;
} rates[] = {
	{ 1200, B1200 },   { 2400, B2400 },   { 4800, B4800 },	 { 9600, B9600 },
	{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 },
};

static speed_t find_speed(int baud)
{
	for (size_t i = 0; i < sizeof rates / sizeof *rates; i++)
		if (rates[i].baud == baud)
			return rates[i].speed;
	return B0;
}

bool tty_check_baud(int baud, struct reason *why)
{
	return find_speed(baud) != B0 ||
	       refuse(why,
		      "baud %d is none of 1200, 2400, 4800, 9600, 19200, 38400, 57600 and 115200",
		      baud);
}

static unsigned major_number(const struct tty *tty)
{
	struct stat status;

	return fstat(tty->descriptor, &status) == 0 ? major(status.st_rdev) : UNNAMED_MAJOR;
}

static bool is_pseudo_terminal(const struct tty *tty)
{
	return major_number(tty) == UNIX98_PTY_SLAVE_MAJOR;
}

static bool refuse_as_taken(const struct tty *tty, struct reason *why)
{
	return refuse(why, "%s is in use by another lcdmuxd or some other program", tty->path);
}

/*
 * The lock keeps out every daemon, and TIOCEXCL keeps out other programs unless they are root. A
 * pseudo-terminal would keep TIOCEXCL after a crash, and then refuse the restarted daemon.
 */
static bool claim(const struct tty *tty, struct reason *why)
{
	if (flock(tty->descriptor, LOCK_EX | LOCK_NB) != 0)
		return refuse_as_taken(tty, why);
	if (!is_pseudo_terminal(tty))
		ioctl(tty->descriptor, TIOCEXCL);
	return true;
}

/* Without HUPCL, DTR stays up after closing, so restarting the daemon resets no Arduino. */
static bool configure(const struct tty *tty, struct reason *why)
{
	struct termios settings;

	if (tcgetattr(tty->descriptor, &settings) != 0)
		return refuse(why, "%s is not a serial port, such as /dev/ttyUSB0", tty->path);
	settings.c_iflag = IGNBRK | IGNPAR | INPCK; /* Bytes with a framing error are dropped. */
	settings.c_oflag = 0;
	settings.c_lflag = 0;
	settings.c_cflag = CS8 | CREAD | CLOCAL;
	settings.c_cc[VMIN] = 1; /* So that a read of no bytes means a hang-up. */
	settings.c_cc[VTIME] = 0;
	cfsetspeed(&settings, find_speed(tty->baud));
	if (tcsetattr(tty->descriptor, TCSANOW, &settings) != 0)
		return refuse(why, "cannot set %s to %d baud: %s", tty->path, tty->baud,
			      strerror(errno));
	return true;
}

bool tty_open(struct tty *tty, struct reason *why)
{
	tty->descriptor = device_open(tty->path, O_RDWR | O_NONBLOCK,
				      "plug the module in, or look in /dev/serial/by-id", why);
	if (tty->descriptor < 0 && errno == EBUSY)
		return refuse_as_taken(tty, why);
	if (tty->descriptor < 0)
		return false;
	if (!claim(tty, why) || !configure(tty, why)) {
		device_close(&tty->descriptor);
		errno = EINVAL;
		return false;
	}
	tty->is_usb = major_number(tty) == TTY_ACM_MAJOR || major_number(tty) == TTY_USB_MAJOR;
	return true;
}

void tty_close(struct tty *tty)
{
	if (tty->descriptor >= 0)
		ioctl(tty->descriptor, TIOCNXCL);
	device_close(&tty->descriptor);
}

int64_t tty_line_ns(const struct tty *tty, size_t count)
{
	return MILLISECONDS(1000) * (int64_t)count * BITS_PER_BYTE / tty->baud;
}

static bool lose_port(struct tty *tty, const char *cause, struct reason *why)
{
	reason_set(why, "lost %s: %s", tty->path, cause);
	tty_close(tty);
	return false;
}

/* What is still queued would come too late, and close() would wait for it. */
static bool give_up_sending(const struct tty *tty, struct reason *why)
{
	tcflush(tty->descriptor, TCOFLUSH);
	return refuse(why, "%s takes no more bytes; the module may need a power cycle", tty->path);
}

static void await_room(const struct tty *tty, int64_t deadline_ns)
{
	struct pollfd wait = { .fd = tty->descriptor, .events = POLLOUT };
	const struct timespec delay =
		timing_to_timespec(timing_later(deadline_ns - timing_now_ns(), 0));

	ppoll(&wait, 1, &delay, NULL);
}

static bool write_all(struct tty *tty, const uint8_t *bytes, size_t count, int64_t deadline_ns,
		      struct reason *why)
{
	for (size_t sent = 0; sent < count;) {
		const ssize_t size = write(tty->descriptor, bytes + sent, count - sent);

		if (size > 0)
			sent += (size_t)size;
		else if (size < 0 && errno != EAGAIN && errno != EINTR)
			return lose_port(tty, strerror(errno), why);
		else if (timing_now_ns() >= deadline_ns)
			return give_up_sending(tty, why);
		else
			await_room(tty, deadline_ns);
	}
	return true;
}

/* tcdrain() would wait for ever on a stalled device. */
static bool drain(struct tty *tty, int64_t deadline_ns, struct reason *why)
{
	for (int queued; ioctl(tty->descriptor, TIOCOUTQ, &queued) == 0;) {
		if (queued == 0)
			return true;
		if (timing_now_ns() >= deadline_ns)
			return give_up_sending(tty, why);
		timing_wait_until(timing_now_ns() + MILLISECONDS(DRAIN_CHECK_MS));
	}
	return lose_port(tty, strerror(errno), why);
}

/* The kernel cannot see into a USB adapter's own buffer, so the line's time is waited out too. */
bool tty_send(struct tty *tty, const uint8_t *bytes, size_t count, struct reason *why)
{
	const int64_t line_ns = tty_line_ns(tty, count);

	if (count == 0)
		return true;
	if (!write_all(tty, bytes, count, timing_now_ns() + line_ns + MILLISECONDS(STALL_MS), why))
		return false;
	timing_wait_until(timing_now_ns() + line_ns);
	return drain(tty, timing_now_ns() + MILLISECONDS(STALL_MS), why);
}

bool tty_receive(struct tty *tty, uint8_t *bytes, size_t capacity, size_t *count,
		 struct reason *why)
{
	const ssize_t size = read(tty->descriptor, bytes, capacity);

	*count = size > 0 ? (size_t)size : 0;
	if (size == 0)
		return lose_port(tty, "it was unplugged", why);
	if (size < 0 && errno != EAGAIN && errno != EINTR)
		return lose_port(tty, strerror(errno), why);
	return true;
}

void tty_discard_input(const struct tty *tty)
{
	tcflush(tty->descriptor, TCIFLUSH);
}
