#include "backends/device.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void *device_allocate(size_t size, struct reason *why)
{
	void *memory = calloc(1, size);

	if (!memory)
		reason_set(why, "out of memory");
	return memory;
}

static void explain_refusal(const char *path, struct reason *why)
{
	struct stat status;
	struct group entry, *group = NULL;
	char strings[2048];

	if (stat(path, &status) == 0 && status.st_gid != 0 && status.st_mode & S_IRGRP)
		getgrgid_r(status.st_gid, &entry, strings, sizeof strings, &group);
	if (group)
		reason_set(why, "cannot open %s: %s; add the user to the group \"%s\"", path,
			   strerror(EACCES), group->gr_name);
	else
		reason_set(why,
			   "cannot open %s: %s; give it to a group with a udev rule, and add the "
			   "user to that group",
			   path, strerror(EACCES));
}

int device_open(const char *path, int flags, const char *if_missing, struct reason *why)
{
	const int descriptor = open(path, flags | O_CLOEXEC | O_NOCTTY);
	const int error = errno;

	if (descriptor >= 0)
		return descriptor;
	if (error == EACCES)
		explain_refusal(path, why);
	else if (error == ENOENT)
		reason_set(why, "cannot open %s: %s; %s", path, strerror(error), if_missing);
	else
		reason_set(why, "cannot open %s: %s", path, strerror(error));
	errno = error;
	return -1;
}

void device_close(int *descriptor)
{
	if (*descriptor >= 0)
		close(*descriptor);
	*descriptor = -1;
}
