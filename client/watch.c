/* `watch`: the display, live. */
#include <stdlib.h>

#include "client/modes.h"
#include "client/terminal.h"

struct watch {
	struct link *link;
	struct terminal terminal;
	bool is_on_terminal, is_connected;
	int64_t frame_count;
	struct picture picture;
	struct reason why; /* Of a failure, kept until the terminal is given back. */
};

static const char *note_for(const struct watch *watch)
{
	if (!watch->is_connected)
		return "The connection is lost. Reconnecting...";
	return watch->picture.is_reachable ? "" : "The server cannot reach its display.";
}

static void redraw(const struct watch *watch)
{
	struct panel_style style = terminal_style();
	char *text = NULL;
	size_t length = 0;
	FILE *out = watch->frame_count ? open_memstream(&text, &length) : NULL;

	if (!out)
		return;
	style.wants_pixels = watch->link->options->wants_pixels;
	panel_draw(&watch->picture, &style, note_for(watch), out);
	if (!fclose(out))
		terminal_draw((struct span){ text, length });
	free(text);
}

static bool show_frame(struct watch *watch, const char *event)
{
	const bool was_reachable = watch->picture.is_reachable || !watch->frame_count;

	if (!picture_parse(&watch->picture, event, &watch->why))
		return false;
	watch->frame_count++;
	link_recover(watch->link);
	if (watch->is_on_terminal) {
		redraw(watch);
		return true;
	}
	if (was_reachable && !watch->picture.is_reachable)
		report("the server cannot reach its display");
	panel_print(&watch->picture, watch->link->options->wants_pixels, stdout);
	fflush(stdout);
	return true;
}

static void lose_connection(struct watch *watch)
{
	watch->is_connected = false;
	if (!link_back_off(watch->link))
		return;
	if (watch->is_on_terminal)
		redraw(watch);
	else
		report("%s (reconnecting)", lcdmux_error(watch->link->lcd));
}

static enum lcdmux_status reconnect(struct watch *watch)
{
	enum lcdmux_status status = link_connect(watch->link);

	if (status == LCDMUX_OK)
		status = lcdmux_command(watch->link->lcd, "watch");
	watch->is_connected = status == LCDMUX_OK;
	return status;
}

static void await_work(struct watch *watch, int wait_ms)
{
	struct pollfd waits[] = { { watch->terminal.signals, POLLIN, 0 },
				  lcdmux_pollfd(watch->link->lcd) };

	if (poll(waits, COUNT_OF(waits), wait_ms) > 0 && waits[0].revents) {
		terminal_take_signal(&watch->terminal);
		redraw(watch);
	}
}

static enum outcome show_frames(struct watch *watch)
{
	struct link *link = watch->link;
	const int limit = link->options->frames;

	while ((!limit || watch->frame_count < limit) && !ferror(stdout)) {
		const int pause_ms = watch->is_connected ? 0 : deadline_left_ms(link->next_try);
		const char *event = NULL;

		if (pause_ms) {
			await_work(watch, pause_ms);
			continue;
		}

		const enum lcdmux_status status = watch->is_connected
							  ? lcdmux_receive(link->lcd, 0, &event)
							  : reconnect(watch);

		if (event && !show_frame(watch, event))
			return OUTCOME_UNREACHABLE;
		if (status == LCDMUX_AGAIN) {
			await_work(watch, -1);
		} else if (status == LCDMUX_DISCONNECTED) {
			lose_connection(watch);
		} else if (status != LCDMUX_OK) {
			reason_set(&watch->why, "%s", lcdmux_error(link->lcd));
			return OUTCOME_REFUSED;
		}
	}
	return OUTCOME_DONE;
}

enum outcome run_watch(struct link *link)
{
	const enum lcdmux_status status = lcdmux_command(link->lcd, "watch");
	struct watch watch = { .link = link, .is_connected = status == LCDMUX_OK };

	if (status != LCDMUX_OK && !(status == LCDMUX_DISCONNECTED && link->options->waits))
		return link_outcome(link, status);
	watch.is_on_terminal = terminal_open(&watch.terminal);

	const enum outcome outcome = show_frames(&watch);

	if (watch.is_on_terminal)
		terminal_close(&watch.terminal);
	return outcome == OUTCOME_DONE ? outcome : fail(outcome, "%s", watch.why.text);
}
