/* Each test works in a fresh folder, with plain files for nodes. */
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backends/node_watch.h"
#include "tests/unit/unit.h"

static char folder[32];
static struct node_watch watch;

static int enter_folder(void **state)
{
	(void)state;
	watch = NODE_WATCH_CLOSED;
	snprintf(folder, sizeof folder, "/tmp/lcdmux-XXXXXX");
	return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *position)
{
	(void)status, (void)kind, (void)position;
	return remove(path);
}

static int remove_folder(void **state)
{
	(void)state;
	node_watch_close(&watch);
	return nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static bool has_news(void)
{
	assert_true(watch.descriptor >= 0);
	return poll(&(struct pollfd){ .fd = watch.descriptor, .events = POLLIN }, 1, 0) == 1;
}

static void an_arrival_is_followed_through_folders_that_do_not_exist_yet(void **state)
{
	static const char *const steps[] = { "serial", "serial/by-id", "serial/by-id/lcd" };

	(void)state;
	for (int i = 0; i < 3; i++) {
		node_watch_arrival(&watch, steps[2]);
		assert_false(has_news());
		assert_int_equal(i < 2 ? mkdir(steps[i], 0700) : symlink("..", steps[i]), 0);
		assert_true(has_news());
	}
}

static void a_folder_of_buses_is_watched_one_level_down(void **state)
{
	(void)state;
	assert_int_equal(mkdir("001", 0700) | mknod("other", S_IFREG, 0), 0);
	node_watch_arrival(&watch, folder);
	assert_false(has_news());
	assert_int_equal(mknod("001/005", S_IFREG, 0), 0);
	assert_true(has_news());
}

static void a_link_that_leads_nowhere_cannot_be_watched(void **state)
{
	(void)state;
	assert_int_equal(symlink("elsewhere/tty", "lcd"), 0);
	node_watch_arrival(&watch, "lcd");
	assert_int_equal(watch.descriptor, -1);
}

static void a_removal_is_news_while_the_node_is_open_but_a_write_is_not(void **state)
{
	const int node = open("i2c-7", O_CREAT | O_RDWR | O_CLOEXEC, 0600);

	(void)state;
	node_watch_removal(&watch, node);
	assert_int_equal(write(node, "x", 1), 1);
	assert_false(has_news());
	assert_int_equal(unlink("i2c-7"), 0);
	assert_true(has_news());
	close(node);
}

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, remove_folder)

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_FOLDER(an_arrival_is_followed_through_folders_that_do_not_exist_yet),
		IN_FOLDER(a_folder_of_buses_is_watched_one_level_down),
		IN_FOLDER(a_link_that_leads_nowhere_cannot_be_watched),
		IN_FOLDER(a_removal_is_news_while_the_node_is_open_but_a_write_is_not),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
