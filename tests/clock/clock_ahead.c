/*
 * Preloaded into a daemon, this lets a test skip time instead of sleeping. The monotonic clocks run
 * ahead by the seconds in the file that $LCDMUX_CLOCK_FILE names: see tests/system/clock.py.
 */
#include <fcntl.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static _Atomic int32_t *seconds_ahead;

__attribute__((constructor)) static void map_clock_file(void)
{
	const char *path = getenv("LCDMUX_CLOCK_FILE");
	const int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
	void *mapping = mmap(NULL, sizeof *seconds_ahead, PROT_READ, MAP_SHARED, fd, 0);

	if (mapping == MAP_FAILED) {
		perror("LCDMUX_CLOCK_FILE");
		abort();
	}
	close(fd);
	seconds_ahead = mapping;
}

/* A sanitizer's runtime reads the clock before the constructor has run. */
int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
	if (syscall(SYS_clock_gettime, clock_id, tp))
		return -1;
	if (seconds_ahead && (clock_id == CLOCK_MONOTONIC || clock_id == CLOCK_MONOTONIC_COARSE))
		tp->tv_sec += atomic_load(seconds_ahead);
	return 0;
}
