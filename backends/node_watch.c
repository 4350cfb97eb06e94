#include "backends/node_watch.h"

#include <dirent.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#include "backends/device.h"

/* udev makes a link under another name and then renames it, and sets a node's owner afterwards. */
enum { ARRIVALS = IN_CREATE | IN_MOVED_TO | IN_ATTRIB | IN_DELETE_SELF | IN_ONLYDIR };

static bool reopen(struct node_watch *watch)
{
	node_watch_close(watch);
	watch->descriptor = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	return watch->descriptor >= 0;
}

static bool add_folder(const struct node_watch *watch, const char *path)
{
	return inotify_add_watch(watch->descriptor, path, ARRIVALS) >= 0;
}

static bool add_subfolders(const struct node_watch *watch, const char *path)
{
	DIR *folder = opendir(path);
	bool is_complete = folder;

	for (const struct dirent *entry; is_complete && (entry = readdir(folder));) {
		char below[PATH_MAX];

		snprintf(below, sizeof below, "%s/%s", path, entry->d_name);
		is_complete =
			entry->d_name[0] == '.' || add_folder(watch, below) || errno == ENOTDIR;
	}
	if (folder)
		closedir(folder);
	return is_complete;
}

/* /dev/serial/by-id, for one, exists only while some adapter is plugged in. */
static bool add_nearest_parent(const struct node_watch *watch, const char *path)
{
	char copy[PATH_MAX];

	snprintf(copy, sizeof copy, "%s", path);
	for (char *parent = dirname(copy); !add_folder(watch, parent); parent = dirname(parent))
		if (errno != ENOENT || strlen(parent) == 1)
			return false;
	return true;
}

/* A link that leads nowhere comes to life through a change in some other folder. */
static bool is_link(const char *path)
{
	struct stat status;

	return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

void node_watch_arrival(struct node_watch *watch, const char *path)
{
	if (!reopen(watch))
		return;
	const bool is_watched = add_folder(watch, path)
					? add_subfolders(watch, path)
					: !is_link(path) && add_nearest_parent(watch, path);

	if (!is_watched)
		node_watch_close(watch);
}

/* While a node is open its removal is no IN_DELETE_SELF, only a change of its count of links. */
void node_watch_removal(struct node_watch *watch, int descriptor)
{
	char path[32];

	snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
	if (reopen(watch) && inotify_add_watch(watch->descriptor, path, IN_ATTRIB) < 0)
		node_watch_close(watch);
}

void node_watch_close(struct node_watch *watch)
{
	device_close(&watch->descriptor);
}
