#include "client/input/follower.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "client/input/reader.h"

enum { LAST_LINES = 4, FOLLOW_INTERVAL_MS = 200 };

struct follower {
	pthread_t thread;
	int change_event, stop_event;
	bool is_following_file;
	struct reader reader; /* The thread's, once it runs. */

	pthread_mutex_t lock; /* Guards what follows. */
	bool is_input_over;
	struct reason why;
	struct scrollback scrollback;
};

/* Returns false when told to stop. */
static bool await_input(const struct follower *follower)
{
	/* poll() says that a file is always readable, even at its end, so there a timer is used. */
	const bool is_at_end = follower->reader.is_at_end;
	struct pollfd waits[] = { { follower->stop_event, POLLIN, 0 },
				  { is_at_end ? -1 : follower->reader.descriptor, POLLIN, 0 } };

	while (poll(waits, COUNT_OF(waits), is_at_end ? FOLLOW_INTERVAL_MS : -1) < 0 &&
	       errno == EINTR)
		continue;
	return !waits[0].revents;
}

/* Returns false at the end of the input. */
static bool read_more(struct follower *follower)
{
	struct reader *reader = &follower->reader;
	struct reason why = { "" };
	const bool is_over = !reader_fill(reader, &why) || reader_is_over(reader);
	const struct span bytes = reader_take_all(reader);
	const bool is_file_over = is_over || !reader->has_begun;

	if (!bytes.length && !is_file_over)
		return true;
	pthread_mutex_lock(&follower->lock);
	scrollback_write(&follower->scrollback, bytes);
	if (is_file_over)
		scrollback_end_row(&follower->scrollback);
	follower->is_input_over = is_over;
	follower->why = why;
	pthread_mutex_unlock(&follower->lock);
	eventfd_write(follower->change_event, 1);
	return !is_over;
}

static void *follow(void *context)
{
	struct follower *follower = context;

	while (await_input(follower) && read_more(follower))
		continue;
	return NULL;
}

static void follower_free(struct follower *follower)
{
	if (follower->change_event >= 0)
		close(follower->change_event);
	if (follower->stop_event >= 0)
		close(follower->stop_event);
	reader_close(&follower->reader);
	pthread_mutex_destroy(&follower->lock);
	free(follower);
}

/* Returns an errno value. */
static int start_thread(struct follower *follower)
{
	follower->change_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	follower->stop_event = eventfd(0, EFD_CLOEXEC);
	if (follower->change_event < 0 || follower->stop_event < 0)
		return errno;
	return pthread_create(&follower->thread, NULL, follow, follower);
}

struct follower *follower_start(const char *path, struct reason *why)
{
	struct follower *follower = calloc(1, sizeof *follower);

	if (!follower) {
		reason_set(why, "out of memory");
		return NULL;
	}
	if (!reader_open(&follower->reader, path, why)) {
		free(follower);
		return NULL;
	}
	if (follower->reader.is_file && strcmp(path, "-") != 0)
		reader_follow(&follower->reader, LAST_LINES);
	follower->is_following_file = follower->reader.is_followed;
	pthread_mutex_init(&follower->lock, NULL);

	const int error = start_thread(follower);

	if (!error)
		return follower;
	reason_set(why, "%s", strerror(error));
	follower_free(follower);
	return NULL;
}

void follower_stop(struct follower *follower)
{
	eventfd_write(follower->stop_event, 1);
	pthread_join(follower->thread, NULL);
	follower_free(follower);
}

const char *follower_name(const struct follower *follower)
{
	return follower->reader.name;
}

int follower_descriptor(const struct follower *follower)
{
	return follower->change_event;
}

void follower_copy_rows(struct follower *follower, bool wants_whole_rows, struct log_rows *rows)
{
	const struct scrollback *scrollback = &follower->scrollback;
	const bool holds_back = wants_whole_rows || follower->is_following_file;
	eventfd_t ignored;

	eventfd_read(follower->change_event, &ignored);
	pthread_mutex_lock(&follower->lock);
	rows->top = scrollback->top_row;
	rows->first = scrollback_first_row(scrollback);
	for (rows->end = rows->first; rows->end < scrollback->row_count; rows->end++) {
		const struct scrollback_row *row = scrollback_row(scrollback, rows->end);

		if (holds_back && !row->is_ended && !row->has_had_return &&
		    rows->end + 1 == scrollback->row_count)
			break;
		scrollback_text(row, rows->texts[rows->end % SCROLLBACK_ROWS]);
	}
	rows->is_input_over = follower->is_input_over;
	rows->why = follower->why;
	pthread_mutex_unlock(&follower->lock);
}
