/*
 * Stands in for the kernel's USB interfaces. Paths under /sys/bus/usb and /dev/bus/usb lead into
 * the folder $USB_STANDIN, and control requests go to the socket there, behind which
 * tests/system/module_ports.py has a model of the device.
 *
 * The functions have names of their own and only link as the C library's, because its headers may
 * rename or wrap those.
 */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <linux/fcntl.h>
#include <linux/ioctl.h>
#include <linux/usbdevice_fs.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#define LINKS_AS(name) __asm__(name) __attribute__((visibility("default")))
#define ALSO_LINKS_AS(name, first) LINKS_AS(name) __attribute__((alias(first)))

int standin_open(const char *path, int flags, ...) LINKS_AS("open");
int standin_checked_open(const char *path, int flags) LINKS_AS("__open_2");
int standin_ioctl(int descriptor, unsigned long request, ...) LINKS_AS("ioctl");
DIR *standin_opendir(const char *path) LINKS_AS("opendir");
int standin_add_watch(int descriptor, const char *path, uint32_t mask)
	LINKS_AS("inotify_add_watch");

int standin_open64(const char *path, int flags, ...) ALSO_LINKS_AS("open64", "open");
int standin_checked_open64(const char *path, int flags) ALSO_LINKS_AS("__open64_2", "__open_2");
int standin_ioctl64(int descriptor, unsigned long request, ...)
	ALSO_LINKS_AS("__ioctl_time64", "ioctl");

union call {
	void *address;
	int (*open)(const char *path, int flags, ...);
	int (*ioctl)(int descriptor, unsigned long request, ...);
	DIR *(*opendir)(const char *path);
	int (*add_watch)(int descriptor, const char *path, uint32_t mask);
};

static union call next(const char *name)
{
	return (union call){ .address = dlsym(RTLD_NEXT, name) };
}

static const char *redirect(const char *path, char buffer[PATH_MAX])
{
	if (strstr(path, "/sys/bus/usb") != path && strstr(path, "/dev/bus/usb") != path)
		return path;
	snprintf(buffer, PATH_MAX, "%s%s", getenv("USB_STANDIN"), path);
	return buffer;
}

int standin_open(const char *path, int flags, ...)
{
	char buffer[PATH_MAX];
	va_list arguments;

	va_start(arguments, flags);
	const mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;

	va_end(arguments);
	return next("open64").open(redirect(path, buffer), flags, mode);
}

int standin_checked_open(const char *path, int flags)
{
	return standin_open(path, flags, 0);
}

DIR *standin_opendir(const char *path)
{
	char buffer[PATH_MAX];

	return next("opendir").opendir(redirect(path, buffer));
}

int standin_add_watch(int descriptor, const char *path, uint32_t mask)
{
	char buffer[PATH_MAX];

	return next("inotify_add_watch").add_watch(descriptor, redirect(path, buffer), mask);
}

static int fail(int error)
{
	errno = error;
	return -1;
}

/* The question is the node's inode and the setup packet. The answer is an errno, and any data. */
static int control(uint64_t inode, const struct usbdevfs_ctrltransfer *transfer)
{
	enum { SETUP_SIZE = 8, DATA_MAX = 64 };
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	uint8_t question[sizeof inode + SETUP_SIZE], answer[1 + DATA_MAX];
	const int connection = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	ssize_t size = -1;

	snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", getenv("USB_STANDIN"));
	memcpy(question, &inode, sizeof inode);
	memcpy(question + sizeof inode, transfer, SETUP_SIZE);
	if (connection < 0)
		return -1;
	if (connect(connection, (const struct sockaddr *)&address, sizeof address) == 0 &&
	    send(connection, question, sizeof question, MSG_NOSIGNAL) > 0)
		size = recv(connection, answer, sizeof answer, 0);
	close(connection);
	if (size < 1 || answer[0])
		return fail(size < 1 ? ENODEV : answer[0]);
	if (size > 1)
		memcpy(transfer->data, answer + 1, (size_t)size - 1);
	return (int)size - 1;
}

/* A claim lasts as long as the open file, as a lock does. */
static int usb_ioctl(int descriptor, unsigned long request, void *argument)
{
	struct stat node;

	if (fstat(descriptor, &node) != 0 || node.st_nlink == 0)
		return fail(ENODEV);
	if (request == USBDEVFS_CONTROL)
		return control(node.st_ino, argument);
	if (request == USBDEVFS_CLAIMINTERFACE)
		return syscall(SYS_flock, descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : fail(EBUSY);
	return fail(ENOSYS);
}

int standin_ioctl(int descriptor, unsigned long request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);

	va_end(arguments);
	if (_IOC_TYPE(request) == _IOC_TYPE(USBDEVFS_CONTROL))
		return usb_ioctl(descriptor, request, argument);
	return next("ioctl").ioctl(descriptor, request, argument);
}
