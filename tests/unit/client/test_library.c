/* liblcdmux against a server that the test plays, by writing its replies in advance. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "client/library/lcdmux.h"
#include "protocol/line.h"
#include "tests/unit/unit.h"

struct pair {
	struct lcdmux *lcd;
	int listener, server;
	char folder[sizeof "/tmp/lcdmux-XXXXXX"];
	struct sockaddr_un address;
};

static int connect_pair(void **state)
{
	struct pair *pair = test_malloc(sizeof *pair);

	*pair = (struct pair){ .lcd = lcdmux_new(),
			       .listener = socket(AF_UNIX, SOCK_STREAM, 0),
			       .folder = "/tmp/lcdmux-XXXXXX",
			       .address.sun_family = AF_UNIX };
	*state = pair;
	assert_non_null(mkdtemp(pair->folder));
	snprintf(pair->address.sun_path, sizeof pair->address.sun_path, "%s/socket", pair->folder);
	assert_int_equal(
		bind(pair->listener, (struct sockaddr *)&pair->address, sizeof pair->address), 0);
	assert_int_equal(listen(pair->listener, 0), 0);
	assert_int_equal(lcdmux_connect(pair->lcd, pair->address.sun_path, ""), LCDMUX_OK);
	pair->server = accept(pair->listener, NULL, NULL);
	return 0;
}

static int close_pair(void **state)
{
	struct pair *pair = *state;

	lcdmux_free(pair->lcd);
	close(pair->server);
	close(pair->listener);
	unlink(pair->address.sun_path);
	rmdir(pair->folder);
	test_free(pair);
	return 0;
}

static void reply(const struct pair *pair, const char *lines)
{
	assert_int_equal(write(pair->server, lines, strlen(lines)), strlen(lines));
}

static void assert_sent(const struct pair *pair, const char *expected)
{
	char sent[256] = "";

	recv(pair->server, sent, sizeof sent - 1, MSG_DONTWAIT);
	assert_string_equal(sent, expected);
}

static void an_answer_has_its_data_and_no_events(void **state)
{
	const struct pair *pair = *state;

	reply(pair, "frame size=1x1\nframes 3\nkeys 0\nsuccess\n");
	assert_int_equal(lcdmux_command(pair->lcd, "st%s", "ats"), LCDMUX_OK);
	assert_string_equal(lcdmux_data(pair->lcd), "frames 3\nkeys 0\n");
	reply(pair, "huh? row 5 is outside 1-4\n");
	assert_int_equal(lcdmux_text(pair->lcd, "line 5", "\"{\\\r\nclear"), LCDMUX_REFUSED);
	assert_string_equal(lcdmux_error(pair->lcd), "row 5 is outside 1-4");
	assert_string_equal(lcdmux_data(pair->lcd), "");
	assert_sent(pair, "stats\nline 5 \"\\\"\\{\\\\\\nclear\"\n");
}

static void assert_received(const struct pair *pair, const char *expected)
{
	const char *line;

	assert_int_equal(lcdmux_receive(pair->lcd, 0, &line), LCDMUX_OK);
	assert_string_equal(line, expected);
}

static void keys_that_arrive_during_a_command_are_kept_in_order(void **state)
{
	const struct pair *pair = *state;
	const char *line;

	reply(pair, "key Up\nkeys 1\nsuccess\nkey Down\nsuccess\nkey Enter\n");
	assert_int_equal(lcdmux_command(pair->lcd, "stats"), LCDMUX_OK);
	assert_string_equal(lcdmux_data(pair->lcd), "keys 1\n");
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_OK);
	assert_received(pair, "key Up");
	assert_received(pair, "key Down");
	assert_received(pair, "key Enter");
	assert_int_equal(lcdmux_receive(pair->lcd, 0, &line), LCDMUX_AGAIN);
}

static void only_the_newest_keys_are_kept(void **state)
{
	const struct pair *pair = *state;
	char event[sizeof "key F-2147483648"];

	for (int number = 1; number <= 70; number++)
		dprintf(pair->server, "key F%d\n", number);
	reply(pair, "success\n");
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_OK);
	for (int number = 7; number <= 70; number++) {
		snprintf(event, sizeof event, "key F%d", number);
		assert_received(pair, event);
	}
}

static void queued_commands_are_answered_in_turn(void **state)
{
	const struct pair *pair = *state;

	assert_int_equal(lcdmux_queue(pair->lcd, "dump"), LCDMUX_OK);
	assert_int_equal(lcdmux_queue(pair->lcd, "no"), LCDMUX_OK);
	reply(pair, "|a|\nsuccess\nhuh? unknown\n");
	assert_int_equal(lcdmux_answer(pair->lcd), LCDMUX_OK);
	assert_string_equal(lcdmux_data(pair->lcd), "|a|\n");
	assert_int_equal(lcdmux_answer(pair->lcd), LCDMUX_REFUSED);
	assert_string_equal(lcdmux_data(pair->lcd), "");
	assert_sent(pair, "dump\nno\n");
}

static void what_would_not_get_one_answer_is_not_sent(void **state)
{
	const struct pair *pair = *state;
	const char *const lines[] = { "write a\nclear", "write a\rclear", "", " # note", "HELLO" };
	char quotes[LINE_LENGTH_MAX] = "";

	for (size_t i = 0; i < COUNT_OF(lines); i++)
		assert_int_equal(lcdmux_command(pair->lcd, "%s", lines[i]), LCDMUX_INVALID);
	assert_int_equal(lcdmux_command(pair->lcd, "write a%cclear", 0), LCDMUX_INVALID);
	assert_int_equal(lcdmux_command(pair->lcd, "write %9000d", 1), LCDMUX_INVALID);
	memset(quotes, '"', sizeof quotes - 1);
	assert_int_equal(lcdmux_text(pair->lcd, "write", quotes), LCDMUX_INVALID);
	assert_contains(lcdmux_error(pair->lcd), "too long");
	reply(pair, "success\n");
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_OK);
	assert_sent(pair, "sync\n");
}

static void a_time_out_closes_the_connection(void **state)
{
	const struct pair *pair = *state;

	lcdmux_set_timeout(pair->lcd, 10);
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_DISCONNECTED);
	assert_contains(lcdmux_error(pair->lcd), "timed out");
	assert_int_equal(lcdmux_pollfd(pair->lcd).fd, -1);
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_DISCONNECTED);
}

static void connecting_times_out_when_nobody_accepts(void **state)
{
	const struct pair *pair = *state;

	assert_int_equal(lcdmux_connect(pair->lcd, pair->address.sun_path, ""), LCDMUX_OK);
	lcdmux_set_timeout(pair->lcd, 10);
	assert_int_equal(lcdmux_connect(pair->lcd, pair->address.sun_path, ""),
			 LCDMUX_DISCONNECTED);
	assert_contains(lcdmux_error(pair->lcd), "timed out");
}

static void a_closed_server_is_heard_out_and_raises_no_signal(void **state)
{
	const struct pair *pair = *state;

	reply(pair, "huh? not allowed\n");
	shutdown(pair->server, SHUT_RDWR);
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_REFUSED);
	assert_string_equal(lcdmux_error(pair->lcd), "not allowed");
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_DISCONNECTED);
}

static void a_server_that_does_not_read_blocks_nothing(void **state)
{
	const struct pair *pair = *state;
	const char *line;

	for (int round = 0; round < 1000 && lcdmux_queue(pair->lcd, "sync") == LCDMUX_OK; round++) {
		while (lcdmux_queue(pair->lcd, "sync") == LCDMUX_OK)
			continue;
		assert_int_equal(lcdmux_receive(pair->lcd, 0, &line), LCDMUX_AGAIN);
	}
	assert_int_equal(lcdmux_queue(pair->lcd, "sync"), LCDMUX_AGAIN);
	assert_int_equal(lcdmux_pollfd(pair->lcd).events, POLLIN | POLLOUT);
	reply(pair, "succ");
	assert_int_equal(lcdmux_receive(pair->lcd, 0, &line), LCDMUX_AGAIN);
	reply(pair, "ess\n");
	assert_int_equal(lcdmux_receive(pair->lcd, 0, &line), LCDMUX_OK);
	assert_string_equal(line, "success");
}

static void an_endless_line_ends_the_connection(void **state)
{
	const struct pair *pair = *state;
	char noise[5 * LINE_LENGTH_MAX] = "";

	memset(noise, 'x', sizeof noise - 1);
	reply(pair, noise);
	assert_int_equal(lcdmux_command(pair->lcd, "sync"), LCDMUX_DISCONNECTED);
	assert_contains(lcdmux_error(pair->lcd), "endless line");
}

static void escaping_cuts_between_characters(void **state)
{
	const char *const cuts[] = { "", "a", "a", "a\\{", "a\\{", "a\\{é", "a\\{éz" };
	char buffer[COUNT_OF(cuts)];

	(void)state;
	assert_int_equal(lcdmux_escape(NULL, 0, "a{éz"), 6);
	for (size_t i = 0; i < COUNT_OF(cuts); i++) {
		assert_int_equal(lcdmux_escape(buffer, i + 1, "a{éz"), 6);
		assert_string_equal(buffer, cuts[i]);
	}
}

static void a_missing_handle_is_one_more_failure(void **state)
{
	(void)state;
	assert_int_equal(lcdmux_connect(NULL, "/nowhere", ""), LCDMUX_DISCONNECTED);
	assert_string_equal(lcdmux_error(NULL), "out of memory");
	lcdmux_free(NULL);
}

#define paired_test(name) cmocka_unit_test_setup_teardown(name, connect_pair, close_pair)

int main(void)
{
	const struct CMUnitTest tests[] = {
		paired_test(an_answer_has_its_data_and_no_events),
		paired_test(keys_that_arrive_during_a_command_are_kept_in_order),
		paired_test(only_the_newest_keys_are_kept),
		paired_test(queued_commands_are_answered_in_turn),
		paired_test(what_would_not_get_one_answer_is_not_sent),
		paired_test(a_time_out_closes_the_connection),
		paired_test(connecting_times_out_when_nobody_accepts),
		paired_test(a_closed_server_is_heard_out_and_raises_no_signal),
		paired_test(a_server_that_does_not_read_blocks_nothing),
		paired_test(an_endless_line_ends_the_connection),
		cmocka_unit_test(escaping_cuts_between_characters),
		cmocka_unit_test(a_missing_handle_is_one_more_failure),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
