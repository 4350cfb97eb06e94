/*
 * Takes the place of the C library's calls. The functions have names of their own and only link as
 * the library's, because its headers may rename or wrap those.
 */
#include <dlfcn.h>
#include <errno.h>
#include <linux/fcntl.h>
#include <stdarg.h>

#include "tests/standin/kernel.h"

#define LINKS_AS(name) __asm__(name) __attribute__((visibility("default")))
#define ALSO_LINKS_AS(name, first) LINKS_AS(name) __attribute__((alias(first)))

struct kernel standin;

int standin_open(const char *path, int flags, ...) LINKS_AS("open");
int standin_checked_open(const char *path, int flags) LINKS_AS("__open_2");
int standin_ioctl(int descriptor, unsigned long request, ...) LINKS_AS("ioctl");
ssize_t standin_write(int descriptor, const void *bytes, size_t count) LINKS_AS("write");
int standin_close(int descriptor) LINKS_AS("close");
int standin_inotify_init1(int flags) LINKS_AS("inotify_init1");

int standin_open64(const char *path, int flags, ...) ALSO_LINKS_AS("open64", "open");
int standin_checked_open64(const char *path, int flags) ALSO_LINKS_AS("__open64_2", "__open_2");
int standin_ioctl64(int descriptor, unsigned long request, ...)
	ALSO_LINKS_AS("__ioctl_time64", "ioctl");

union call {
	void *address;
	int (*open)(const char *path, int flags, ...);
	int (*ioctl)(int descriptor, unsigned long request, ...);
	ssize_t (*write)(int descriptor, const void *bytes, size_t count);
	int (*close)(int descriptor);
	int (*inotify_init1)(int flags);
};

/* The next in line may be a sanitizer's, which needs to see the call. */
static union call next(void *_Atomic *known, const char *name)
{
	if (!*known)
		*known = dlsym(RTLD_NEXT, name);
	return (union call){ .address = *known };
}

int standin_open(const char *path, int flags, ...)
{
	static void *_Atomic known;
	mode_t mode = 0;
	va_list arguments;

	if (kernel_has_path(&standin, path))
		return kernel_open(&standin, path);
	va_start(arguments, flags);
	if (flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE)
		mode = va_arg(arguments, mode_t);
	va_end(arguments);
	return next(&known, "open64").open(path, flags, mode);
}

int standin_checked_open(const char *path, int flags)
{
	return standin_open(path, flags, 0);
}

int standin_ioctl(int descriptor, unsigned long request, ...)
{
	static void *_Atomic known;
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);

	va_end(arguments);
	if (kernel_has_file(&standin, descriptor))
		return kernel_ioctl(&standin, descriptor, request, argument);
	return next(&known, "ioctl").ioctl(descriptor, request, argument);
}

ssize_t standin_write(int descriptor, const void *bytes, size_t count)
{
	static void *_Atomic known;

	if (kernel_has_file(&standin, descriptor))
		return kernel_write(&standin, descriptor, bytes, count);
	return next(&known, "write").write(descriptor, bytes, count);
}

int standin_close(int descriptor)
{
	static void *_Atomic known;

	if (kernel_has_file(&standin, descriptor))
		standin.files[descriptor].kind = FILE_REAL;
	return next(&known, "close").close(descriptor);
}

/* Without a node there is nothing to watch, and closing a watch would take a unit test 10 ms. */
int standin_inotify_init1(int flags)
{
	static void *_Atomic known;

	if (!standin.board || standin.node)
		return next(&known, "inotify_init1").inotify_init1(flags);
	errno = EMFILE;
	return -1;
}
