#include "daemon/display/bus.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "backends/hd44780/driver.h"
#include "backends/timing.h"
#include "daemon/display/bus_schedule.h"

/* The least that every architecture allows. Only the few pages that are used cost memory. */
enum { STACK_SIZE = 192 * 1024 };

struct bus {
	pthread_t thread;
	int descriptor;

	/* The hand-over. The thread holds the lock, except while it waits or works the bus. */
	pthread_mutex_t lock;
	pthread_cond_t wake;
	struct bus_schedule schedule;
	struct image image;
	uint64_t serial;
	bool is_stopping;
	struct bus_report report;

	/* The thread's own. */
	struct module_options options;
	struct backend *backend;
	struct driver driver;
	uint32_t buttons_read, buttons_held;
};

/* One job, as done without the lock. */
struct work {
	struct image image;
	uint64_t serial;
	struct bus_spell spell;
	int64_t rest_ns;
	uint32_t buttons;
	struct reason why;
};

static void publish(struct bus *bus)
{
	bus->report.writes = bus->driver.writes;
	eventfd_write(bus->descriptor, 1);
}

static bool start(struct bus *bus, struct work *work)
{
	return driver_start(&bus->driver, work->image.backlight, &work->why);
}

static void note_start(struct bus *bus, const struct work *work)
{
	bus_schedule_started(&bus->schedule, work->spell);
}

static bool draw(struct bus *bus, struct work *work)
{
	return driver_draw(&bus->driver, &work->image, &work->why);
}

static void note_draw(struct bus *bus, const struct work *work)
{
	bus_schedule_drew(&bus->schedule, work->spell);
	bus->schedule.has_image = bus->serial != work->serial;
	bus->report.serial = work->serial;
	bus->report.is_reachable = true;
	bus->report.frames++;
	driver_render(&bus->driver, &bus->report.glass);
	publish(bus);
}

static bool repair(struct bus *bus, struct work *work)
{
	return driver_repair(&bus->driver, &work->rest_ns, &work->why);
}

static void note_repair(struct bus *bus, const struct work *work)
{
	bus_schedule_repaired(&bus->schedule, work->spell, work->rest_ns);
	if (bus->schedule.is_repairing)
		return;
	bus->report.repairs++;
	driver_render(&bus->driver, &bus->report.glass);
	publish(bus);
}

static bool poll_buttons(struct bus *bus, struct work *work)
{
	return bus->backend->ops->read_buttons(bus->backend, &work->buttons, &work->why);
}

/* A button has stopped bouncing when two polls in a row agree. */
static void note_buttons(struct bus *bus, const struct work *work)
{
	const uint32_t steady = ~(work->buttons ^ bus->buttons_read);
	const uint32_t pressed = steady & work->buttons & ~bus->buttons_held;

	bus->schedule.polled_ns = work->spell.ended_ns;
	bus->buttons_read = work->buttons;
	bus->buttons_held = (work->buttons & steady) | (bus->buttons_held & ~steady);
	bus->report.buttons_pressed |= pressed;
	if (pressed)
		publish(bus);
}

static void note_failure(struct bus *bus, const struct work *work)
{
	bus_schedule_failed(&bus->schedule, work->spell.ended_ns);
	bus->schedule.has_image = bus->serial != work->serial;
	bus->report.serial = work->serial;
	bus->report.is_reachable = false;
	bus->report.why = work->why;
	bus->report.errors++;
	publish(bus);
}

static void run_job(struct bus *bus, enum bus_job job)
{
	static const struct {
		bool (*run)(struct bus *bus, struct work *work);
		void (*note)(struct bus *bus, const struct work *work);
	} jobs[] = {
		[BUS_JOB_START] = { start, note_start },
		[BUS_JOB_DRAW] = { draw, note_draw },
		[BUS_JOB_REPAIR] = { repair, note_repair },
		[BUS_JOB_POLL] = { poll_buttons, note_buttons },
	};
	struct work work = { .image = bus->image, .serial = bus->serial };

	pthread_mutex_unlock(&bus->lock);
	work.spell.began_ns = timing_now_ns();
	const bool succeeded = jobs[job].run(bus, &work);

	work.spell.ended_ns = timing_now_ns();
	pthread_mutex_lock(&bus->lock);
	if (succeeded)
		jobs[job].note(bus, &work);
	else
		note_failure(bus, &work);
}

static void *run_thread(void *argument)
{
	struct bus *bus = argument;

	pthread_mutex_lock(&bus->lock);
	while (!bus->is_stopping || bus->schedule.has_image) {
		const int64_t now_ns = timing_now_ns();
		const struct bus_appointment next = bus_schedule_next(&bus->schedule, now_ns);
		const struct timespec due = timing_to_timespec(next.due_ns);

		if (next.due_ns <= now_ns)
			run_job(bus, next.job);
		else if (next.due_ns == BUS_NEVER)
			pthread_cond_wait(&bus->wake, &bus->lock);
		else
			pthread_cond_timedwait(&bus->wake, &bus->lock, &due);
	}
	/* A repair that is cut short here could leave the cursor hidden. */
	if (bus->schedule.is_started && bus->schedule.is_repairing)
		run_job(bus, BUS_JOB_DRAW);
	pthread_mutex_unlock(&bus->lock);
	return NULL;
}

/* Signals are the event loop's business. Returns an error number. */
static int spawn_thread(struct bus *bus)
{
	pthread_attr_t attributes;
	sigset_t all, before;

	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	const int error = pthread_create(&bus->thread, &attributes, run_thread, bus);

	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	return error;
}

static void init_lock(struct bus *bus)
{
	pthread_condattr_t attributes;

	pthread_mutex_init(&bus->lock, NULL);
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&bus->wake, &attributes);
	pthread_condattr_destroy(&attributes);
}

static void bus_free(struct bus *bus)
{
	if (bus->backend)
		bus->backend->ops->close(bus->backend);
	if (bus->descriptor >= 0)
		close(bus->descriptor);
	pthread_cond_destroy(&bus->wake);
	pthread_mutex_destroy(&bus->lock);
	free(bus);
}

static bool launch(struct bus *bus, struct reason *why)
{
	bus->descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (bus->descriptor < 0)
		return refuse(why, "cannot make an eventfd: %s", strerror(errno));
	bus->backend = backend_open(&bus->options, why);
	if (!bus->backend)
		return false;
	driver_init(&bus->driver, &bus->options, bus->backend);
	bus->schedule.has_buttons =
		bus->backend->ops->read_buttons && bus->options.wiring.button_count > 0;
	const int error = spawn_thread(bus);

	return !error || refuse(why, "cannot start the bus thread: %s", strerror(error));
}

struct bus *bus_start(const struct module_options *options, int refresh_ms, struct reason *why)
{
	struct bus *bus = backend_allocate(sizeof *bus, why);

	if (!bus)
		return NULL;
	init_lock(bus);
	bus->options = *options;
	bus->schedule.refresh_ns = MILLISECONDS(refresh_ms);
	bus->report.is_reachable = true;
	memset(bus->report.glass.codes, BLANK_CODE, sizeof bus->report.glass.codes);
	if (launch(bus, why))
		return bus;
	bus_free(bus);
	return NULL;
}

static void unlock_and_wake(struct bus *bus)
{
	pthread_mutex_unlock(&bus->lock);
	pthread_cond_signal(&bus->wake);
}

void bus_stop(struct bus *bus)
{
	if (!bus)
		return;
	pthread_mutex_lock(&bus->lock);
	bus->is_stopping = true;
	unlock_and_wake(bus);
	pthread_join(bus->thread, NULL);
	bus_free(bus);
}

void bus_set_refresh(struct bus *bus, int refresh_ms)
{
	pthread_mutex_lock(&bus->lock);
	bus->schedule.refresh_ns = MILLISECONDS(refresh_ms);
	unlock_and_wake(bus);
}

uint64_t bus_submit(struct bus *bus, const struct image *image)
{
	pthread_mutex_lock(&bus->lock);
	const uint64_t serial = ++bus->serial;

	bus->image = *image;
	bus->schedule.has_image = true;
	unlock_and_wake(bus);
	return serial;
}

int bus_descriptor(const struct bus *bus)
{
	return bus->descriptor;
}

void bus_collect(struct bus *bus, struct bus_report *report)
{
	eventfd_t count;

	pthread_mutex_lock(&bus->lock);
	eventfd_read(bus->descriptor, &count);
	*report = bus->report;
	bus->report.buttons_pressed = 0;
	pthread_mutex_unlock(&bus->lock);
}
