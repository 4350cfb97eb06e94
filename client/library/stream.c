/* Lines to and from the server. Both ways move in one wait, so neither end can block the other. */
#include <sys/socket.h>
#include <unistd.h>

#include "client/library/deadline.h"
#include "client/library/handle.h"

void stream_close(struct lcdmux *lcd)
{
	if (lcd->descriptor >= 0)
		close(lcd->descriptor);
	lcd->descriptor = -1;
	lcd->output_length = lcd->input_start = lcd->input_end = 0;
}

enum lcdmux_status stream_lose(struct lcdmux *lcd, const char *cause)
{
	reason_set(&lcd->why, "%s: %s", lcd->server.text, cause);
	stream_close(lcd);
	return LCDMUX_DISCONNECTED;
}

static bool check_connected(struct lcdmux *lcd)
{
	return lcd->descriptor >= 0 || refuse(&lcd->why, "not connected");
}

static bool check_line(const char *line, struct reason *why)
{
	if (strpbrk(line, "\r\n"))
		return refuse(why, "a command cannot hold a line break");
	return strlen(line) <= LINE_LENGTH_MAX ||
	       refuse(why, "the line is too long; the limit is %d bytes", LINE_LENGTH_MAX);
}

enum lcdmux_status lcdmux_queue(struct lcdmux *lcd, const char *line)
{
	if (!check_line(line, &lcd->why))
		return LCDMUX_INVALID;
	if (!check_connected(lcd))
		return LCDMUX_DISCONNECTED;
	if (!span_copy(span_of(line), lcd->output + lcd->output_length,
		       sizeof lcd->output - lcd->output_length)) {
		reason_set(&lcd->why, "the queue is full; receive first");
		return LCDMUX_AGAIN;
	}
	lcd->output_length += strlen(line);
	lcd->output[lcd->output_length++] = '\n';
	return LCDMUX_OK;
}

static bool would_block(void)
{
	return errno == EAGAIN || errno == EINTR;
}

/* A failure is not reported here: the server may have sent a reason, which is to be read first. */
static void send_some(struct lcdmux *lcd)
{
	const ssize_t sent =
		send(lcd->descriptor, lcd->output, lcd->output_length, MSG_DONTWAIT | MSG_NOSIGNAL);

	if (sent >= 0) {
		lcd->output_length -= (size_t)sent;
		memmove(lcd->output, lcd->output + sent, lcd->output_length);
	} else if (!would_block()) {
		lcd->output_length = 0;
		shutdown(lcd->descriptor, SHUT_RDWR);
	}
}

static enum lcdmux_status receive_some(struct lcdmux *lcd)
{
	lcd->input_end -= lcd->input_start;
	memmove(lcd->input, lcd->input + lcd->input_start, lcd->input_end);
	lcd->input_start = 0;
	if (lcd->input_end == sizeof lcd->input)
		return stream_lose(lcd, "sent an endless line; is it lcdmuxd?");

	const ssize_t count = recv(lcd->descriptor, lcd->input + lcd->input_end,
				   sizeof lcd->input - lcd->input_end, MSG_DONTWAIT);

	if (count < 0)
		return would_block() ? LCDMUX_AGAIN : stream_lose(lcd, strerror(errno));
	if (!count)
		return stream_lose(lcd, "the server closed the connection");
	lcd->input_end += (size_t)count;
	return LCDMUX_OK;
}

static const char *take_line(struct lcdmux *lcd)
{
	char *start = lcd->input + lcd->input_start;
	char *end = memchr(start, '\n', lcd->input_end - lcd->input_start);

	if (!end)
		return NULL;
	*end = '\0';
	lcd->input_start = (size_t)(end + 1 - lcd->input);
	return start;
}

enum lcdmux_status stream_receive(struct lcdmux *lcd, int wait_ms, const char **line)
{
	const struct deadline deadline = deadline_in(wait_ms);

	*line = NULL;
	if (!check_connected(lcd))
		return LCDMUX_DISCONNECTED;
	while (!(*line = take_line(lcd))) {
		if (lcd->output_length)
			send_some(lcd);

		const enum lcdmux_status status = receive_some(lcd);
		struct pollfd wait = lcdmux_pollfd(lcd);

		if (status == LCDMUX_DISCONNECTED)
			return status;
		if (status == LCDMUX_AGAIN && (!wait_ms || !deadline_poll(deadline, &wait, 1))) {
			reason_set(&lcd->why, "no line has come yet");
			return status;
		}
	}
	return LCDMUX_OK;
}

enum lcdmux_status lcdmux_receive(struct lcdmux *lcd, int wait_ms, const char **line)
{
	*line = key_queue_take(&lcd->keys);
	return *line ? LCDMUX_OK : stream_receive(lcd, wait_ms, line);
}

struct pollfd lcdmux_pollfd(const struct lcdmux *lcd)
{
	return (struct pollfd){ lcd->descriptor, lcd->output_length ? POLLIN | POLLOUT : POLLIN,
				0 };
}
