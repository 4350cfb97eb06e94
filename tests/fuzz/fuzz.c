#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void fuzz_fail(const char *condition, const char *file, int line)
{
	fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
	abort();
}

const char *fuzz_file(const void *bytes, size_t size)
{
	static char path[sizeof "/proc/self/fd/-2147483648"];
	static int descriptor = -1;

	if (descriptor < 0) {
		descriptor = memfd_create("fuzz", 0);
		snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
	}
	require(ftruncate(descriptor, 0) == 0);
	require(pwrite(descriptor, bytes, size, 0) == (ssize_t)size);
	return path;
}
