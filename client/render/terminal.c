#include "client/render/terminal.h"

#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

#define HIDE_CURSOR "\033[?25l"
#define SHOW_CURSOR "\033[?25h"
#define STOP_WRAPPING "\033[?7l"
#define RESUME_WRAPPING "\033[?7h"
#define ERASE_LINE "\033[2K"
#define ERASE_BELOW "\033[J"

enum { DEFAULT_COLUMNS = 80, DEFAULT_LINES = 24 };

static const int fatal_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };

/* A signal handler can reach nothing but a global. It changes only while signals are held. */
static struct {
	bool has_modes;
	struct termios modes;
	int line_count;
} undo;

static sigset_t hold_signals(void)
{
	sigset_t held, before;

	sigemptyset(&held);
	for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
		sigaddset(&held, fatal_signals[i]);
	sigprocmask(SIG_BLOCK, &held, &before);
	return before;
}

/* Not through stdio, which a signal handler must not use. */
static bool say(const char *text)
{
	return write(STDOUT_FILENO, text, strlen(text)) >= 0;
}

/* An echoed key would move the cursor. A job in the background must not change the modes. */
static void stop_echo(void)
{
	undo.has_modes =
		tcgetpgrp(STDOUT_FILENO) == getpgrp() && !tcgetattr(STDOUT_FILENO, &undo.modes);
	if (undo.has_modes) {
		struct termios quiet = undo.modes;

		quiet.c_lflag &= ~(tcflag_t)(ECHO | ECHONL);
		tcsetattr(STDOUT_FILENO, TCSANOW, &quiet);
	}
}

static void restore_terminal(void)
{
	for (; undo.line_count; undo.line_count--)
		say("\n");
	say(SHOW_CURSOR);
	if (undo.has_modes && tcgetpgrp(STDOUT_FILENO) == getpgrp())
		tcsetattr(STDOUT_FILENO, TCSANOW, &undo.modes);
	undo.has_modes = false;
}

static void on_fatal_signal(int number)
{
	restore_terminal();
	signal(number, SIG_DFL);
	raise(number);
}

static void catch_fatal_signals(void)
{
	struct sigaction action = { .sa_handler = on_fatal_signal }, before;

	sigfillset(&action.sa_mask);
	for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
		if (!sigaction(fatal_signals[i], NULL, &before) && before.sa_handler != SIG_IGN)
			sigaction(fatal_signals[i], &action, NULL);
}

bool terminal_open(struct terminal *terminal)
{
	const char *name = getenv("TERM");
	sigset_t polled;

	terminal->signals = -1;
	if (!isatty(STDOUT_FILENO) || (name && !strcmp(name, "dumb")))
		return false;
	/* For wcwidth(). What is drawn is UTF-8 in any locale. */
	if (!setlocale(LC_CTYPE, "C.UTF-8"))
		setlocale(LC_CTYPE, "");
	sigemptyset(&polled);
	sigaddset(&polled, SIGWINCH);
	sigaddset(&polled, SIGTSTP);
	terminal->signals = signalfd(-1, &polled, SFD_CLOEXEC | SFD_NONBLOCK);
	if (terminal->signals < 0)
		return false;
	sigprocmask(SIG_BLOCK, &polled, NULL);

	const sigset_t before = hold_signals();

	catch_fatal_signals();
	stop_echo();
	sigprocmask(SIG_SETMASK, &before, NULL);
	return true;
}

void terminal_close(struct terminal *terminal)
{
	const sigset_t before = hold_signals();

	restore_terminal();
	close(terminal->signals);
	sigprocmask(SIG_SETMASK, &before, NULL);
}

struct preview_style terminal_style(void)
{
	const char *no_colour = getenv("NO_COLOR");
	struct winsize size = { 0 };

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	return (struct preview_style){ .columns = size.ws_col ? size.ws_col : DEFAULT_COLUMNS,
				       .lines = size.ws_row ? size.ws_row : DEFAULT_LINES,
				       .has_colour = !no_colour || !*no_colour };
}

/* The cursor rests on the first line, which stays put when a resize makes the others reflow. */
void terminal_draw(struct span lines)
{
	const int room = terminal_style().lines;
	const sigset_t before = hold_signals();

	fputs(HIDE_CURSOR STOP_WRAPPING "\r", stdout);
	for (undo.line_count = 0; lines.length && undo.line_count < room; undo.line_count++) {
		const struct span line = span_take(&lines, '\n');

		printf("%s" ERASE_LINE "%.*s", undo.line_count ? "\r\n" : "", (int)line.length,
		       line.bytes);
	}

	const bool has_line_below = undo.line_count < room;
	const int lines_down = undo.line_count - !has_line_below;

	if (has_line_below)
		fputs("\r\n" ERASE_BELOW, stdout);
	if (lines_down)
		printf("\033[%dA", lines_down);
	fputs("\r" RESUME_WRAPPING, stdout);
	fflush(stdout);
	sigprocmask(SIG_SETMASK, &before, NULL);
}

void terminal_take_signal(const struct terminal *terminal)
{
	struct signalfd_siginfo signal;

	if (read(terminal->signals, &signal, sizeof signal) < 0 || signal.ssi_signo != SIGTSTP)
		return;

	const sigset_t before = hold_signals();

	restore_terminal();
	raise(SIGSTOP);
	stop_echo();
	sigprocmask(SIG_SETMASK, &before, NULL);
}
