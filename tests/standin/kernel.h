/*
 * The kernel's side of a board: /dev/i2c-N, and two GPIO chips. The module is on /dev/gpiochip1,
 * which is labelled "standin". Its lines are named GPIO0 to GPIO31, and "w1-gpio" holds the last.
 */
#pragma once

#include <sys/types.h>

#include "tests/standin/board.h"

enum { KERNEL_FILES_MAX = 1024, KERNEL_LINES = 32 };

enum file_kind { FILE_REAL, FILE_ADAPTER, FILE_OTHER_CHIP, FILE_CHIP, FILE_LINES, FILE_GONE };

struct file {
	enum file_kind kind;
	int address;
	int line_count;
	uint8_t offsets[KERNEL_LINES];
};

struct kernel {
	struct board *board; /* While it is NULL, all calls are the real ones. */
	int edges;	     /* Input lines are read from a copy of this descriptor. */
	const char *
		node; /* A real file that stands for the adapter's node, to be locked or removed. */
	struct file files[KERNEL_FILES_MAX];
};

/* The one that the C library's calls are led to. */
extern struct kernel standin;

bool kernel_has_path(const struct kernel *kernel, const char *path);
bool kernel_has_file(const struct kernel *kernel, int descriptor);

/* These are as the system calls are, for a path or file that it has. */
int kernel_open(struct kernel *kernel, const char *path);
int kernel_ioctl(struct kernel *kernel, int descriptor, unsigned long request, void *argument);
ssize_t kernel_write(struct kernel *kernel, int descriptor, const void *bytes, size_t count);

/* Between its own parts. They return 0 or an errno. */
int kernel_i2c_ioctl(struct board *board, struct file *file, unsigned long request, void *argument);
int kernel_i2c_write(struct board *board, const struct file *file, const void *bytes, size_t count);
int kernel_gpio_ioctl(struct kernel *kernel, const struct file *file, unsigned long request,
		      void *argument);

/* Takes a real descriptor, to stand for the file. */
int kernel_add_file(struct kernel *kernel, int descriptor, struct file file);
