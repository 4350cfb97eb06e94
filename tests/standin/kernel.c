#include "tests/standin/kernel.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <unistd.h>

static const char clock_frequency[] = "/sys/dev/char/*/device/of_node/clock-frequency";

static bool matches(const char *pattern, const char *path)
{
	return fnmatch(pattern, path, 0) == 0;
}

static int result(int error)
{
	if (!error)
		return 0;
	errno = error;
	return -1;
}

bool kernel_has_path(const struct kernel *kernel, const char *path)
{
	return kernel->board && (matches("/dev/i2c-*", path) || matches("/dev/gpiochip*", path) ||
				 matches(clock_frequency, path));
}

bool kernel_has_file(const struct kernel *kernel, int descriptor)
{
	return descriptor >= 0 && descriptor < KERNEL_FILES_MAX &&
	       kernel->files[descriptor].kind != FILE_REAL;
}

int kernel_add_file(struct kernel *kernel, int descriptor, struct file file)
{
	if (descriptor < 0 || descriptor >= KERNEL_FILES_MAX)
		abort();
	kernel->files[descriptor] = file;
	return descriptor;
}

static int open_clock_frequency(const struct board *board)
{
	const uint32_t hertz = htobe32((uint32_t)board->settings.device_tree_hz);

	if (!hertz)
		return result(ENOENT);
	const int descriptor = memfd_create("clock-frequency", MFD_CLOEXEC);

	if (pwrite(descriptor, &hertz, sizeof hertz, 0) != sizeof hertz)
		abort();
	return descriptor;
}

int kernel_open(struct kernel *kernel, const char *path)
{
	const struct board_settings *settings = &kernel->board->settings;
	struct file file = { .kind = FILE_REAL };

	if (matches(clock_frequency, path))
		return open_clock_frequency(kernel->board);
	if (matches("/dev/i2c-*", path))
		file.kind = FILE_ADAPTER;
	else if (matches("/dev/gpiochip0", path))
		file.kind = FILE_OTHER_CHIP;
	else if (matches("/dev/gpiochip1", path))
		file.kind = FILE_CHIP;
	if (file.kind == FILE_REAL || settings->is_node_gone)
		return result(ENOENT);
	if (settings->open_error)
		return result((int)settings->open_error);
	/* Without a node, a file of this process's own keeps its locks apart from other tests'. */
	const char *node = kernel->node ? kernel->node : "/proc/self/comm";
	const int descriptor = file.kind == FILE_ADAPTER ? open(node, O_RDWR | O_CLOEXEC)
							 : eventfd(0, EFD_CLOEXEC);

	return descriptor < 0 ? -1 : kernel_add_file(kernel, descriptor, file);
}

/* A descriptor of a device that was removed stays dead, and like a memfd has no link. */
static bool is_gone(struct kernel *kernel, int descriptor)
{
	struct file *file = &kernel->files[descriptor];

	if (kernel->board->settings.is_node_gone && file->kind != FILE_GONE) {
		const int unlinked = memfd_create("gone", MFD_CLOEXEC);

		dup2(unlinked, descriptor);
		close(unlinked);
		file->kind = FILE_GONE;
	}
	return file->kind == FILE_GONE;
}

int kernel_ioctl(struct kernel *kernel, int descriptor, unsigned long request, void *argument)
{
	struct file *file = &kernel->files[descriptor];

	if (is_gone(kernel, descriptor))
		return result(ENODEV);
	board_lock(kernel->board);
	const int error = file->kind == FILE_ADAPTER
				  ? kernel_i2c_ioctl(kernel->board, file, request, argument)
				  : kernel_gpio_ioctl(kernel, file, request, argument);

	board_unlock(kernel->board);
	return result(error);
}

ssize_t kernel_write(struct kernel *kernel, int descriptor, const void *bytes, size_t count)
{
	const struct file *file = &kernel->files[descriptor];

	if (is_gone(kernel, descriptor))
		return result(ENODEV);
	if (file->kind != FILE_ADAPTER)
		return result(EINVAL);
	board_lock(kernel->board);
	const int error = kernel_i2c_write(kernel->board, file, bytes, count);

	board_unlock(kernel->board);
	return error ? result(error) : (ssize_t)count;
}
