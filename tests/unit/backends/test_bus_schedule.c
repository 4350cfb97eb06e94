#include "backends/timing.h"
#include "daemon/display/bus_schedule.h"
#include "tests/unit/unit.h"

enum { SLICE_MS = 8, SLICE_REST_MS = 4, SLICES = 20, POLL_MS = 1 };

/* The bus thread, with jobs that only take time. */
struct run {
	struct bus_schedule schedule;
	int64_t now_ns;
	int frame_ms;
	bool is_flooded; /* A new image comes as soon as one is drawn. */
	bool is_unplugged;

	int jobs[BUS_JOB_POLL + 1];
	int64_t drew_ns, longest_frame_gap_ns;
	int64_t last_repair_began_ns, longest_harm_ns;
	int64_t busy_ns;
};

static struct run run_with(int refresh_ms, int frame_ms)
{
	return (struct run){
		.schedule = { .refresh_ns = MILLISECONDS(refresh_ms), .has_image = true },
		.now_ns = MILLISECONDS(1000),
		.frame_ms = frame_ms,
	};
}

static struct bus_period spend(struct run *run, int duration_ms)
{
	run->now_ns += MILLISECONDS(duration_ms);
	run->busy_ns += MILLISECONDS(duration_ms);
	return (struct bus_period){ run->now_ns - MILLISECONDS(duration_ms), run->now_ns };
}

static void draw(struct run *run)
{
	if (run->drew_ns)
		run->longest_frame_gap_ns =
			timing_later(run->longest_frame_gap_ns, run->now_ns - run->drew_ns);
	bus_schedule_drew(&run->schedule, spend(run, run->frame_ms));
	run->drew_ns = run->now_ns;
	run->schedule.has_image = run->is_flooded;
}

/* At worst, harm comes as one repair begins and lasts until the next one ends. */
static void repair(struct run *run)
{
	const bool is_last = run->jobs[BUS_JOB_REPAIR] % SLICES == 0;

	bus_schedule_repaired(&run->schedule, spend(run, SLICE_MS),
			      is_last ? 0 : MILLISECONDS(SLICE_REST_MS));
	if (!is_last)
		return;
	run->longest_harm_ns =
		timing_later(run->longest_harm_ns, run->now_ns - run->last_repair_began_ns);
	run->last_repair_began_ns = run->schedule.repair_began_ns;
}

static void do_job(struct run *run, enum bus_job job)
{
	run->jobs[job]++;
	if (run->is_unplugged) {
		bus_schedule_failed(&run->schedule, run->now_ns);
		run->schedule.has_image = run->is_flooded;
	} else if (job == BUS_JOB_START) {
		bus_schedule_started(&run->schedule, spend(run, 60));
		run->last_repair_began_ns = run->now_ns;
	} else if (job == BUS_JOB_DRAW) {
		draw(run);
	} else if (job == BUS_JOB_REPAIR) {
		repair(run);
	} else {
		run->schedule.polled_ns = spend(run, POLL_MS).ended_ns;
	}
}

static void run_for(struct run *run, int duration_ms)
{
	const int64_t end_ns = run->now_ns + MILLISECONDS(duration_ms);

	while (run->now_ns < end_ns) {
		const struct bus_next_job next = bus_schedule_next(&run->schedule, run->now_ns);

		if (next.due_ns <= run->now_ns)
			do_job(run, next.job);
		else
			run->now_ns = timing_earlier(next.due_ns, end_ns);
	}
}

static void without_refresh_it_draws_at_once_and_then_never_wakes(void **state)
{
	struct run run = run_with(0, 30);

	(void)state;
	run_for(&run, 1000);
	assert_int_equal(bus_schedule_next(&run.schedule, run.now_ns).due_ns, BUS_NEVER);
	run.schedule.has_image = true;
	run_for(&run, 1);
	assert_int_equal(run.jobs[BUS_JOB_DRAW], 2);
}

static void harm_lasts_one_refresh_at_most_even_in_a_flood(void **state)
{
	(void)state;
	for (int frame_ms = 0; frame_ms <= 30; frame_ms += 10) {
		struct run run = run_with(5000, frame_ms);

		run.is_flooded = frame_ms > 0;
		run_for(&run, 60000);
		assert_in_range(run.jobs[BUS_JOB_REPAIR] / SLICES, 12, 16);
		assert_in_range(run.longest_harm_ns, 1, MILLISECONDS(5000));
	}
}

static void a_refresh_is_kept_with_time_to_spare(void **state)
{
	(void)state;
	for (int refresh_ms = 600; refresh_ms < 10000; refresh_ms *= 2) {
		struct run run = run_with(refresh_ms, 1);

		run_for(&run, 60000);
		assert_in_range(run.longest_harm_ns, 1, MILLISECONDS(refresh_ms) * 15 / 16);
	}
}

static void a_repair_holds_up_a_frame_by_one_slice_at_most(void **state)
{
	(void)state;
	for (int frame_ms = 2; frame_ms <= 64; frame_ms += 2) {
		struct run run = run_with(1000, frame_ms);

		run.is_flooded = true;
		run_for(&run, 5000);
		assert_true(run.jobs[BUS_JOB_REPAIR] > SLICES);
		assert_in_range(run.longest_frame_gap_ns, 1, MILLISECONDS(frame_ms / 2 + SLICE_MS));
	}
}

static void a_flood_leaves_others_a_third_of_the_bus(void **state)
{
	struct run run = run_with(0, 30);

	(void)state;
	run_for(&run, 1000);
	run.busy_ns = 0;
	run.is_flooded = run.schedule.has_image = true;
	run_for(&run, 9000);
	assert_int_equal(run.busy_ns, MILLISECONDS(6000));
}

static void buttons_are_read_between_the_frames_of_a_flood(void **state)
{
	struct run run = run_with(1000, 10);

	(void)state;
	run.is_flooded = true;
	run.schedule.poll_ns = MILLISECONDS(15);
	run_for(&run, 5000);
	assert_true(run.jobs[BUS_JOB_POLL] > 5000 / 40);
}

static void a_dead_bus_is_tried_twice_a_second_until_it_is_back(void **state)
{
	struct run run = run_with(5000, 30);

	(void)state;
	run.is_unplugged = true;
	run_for(&run, 10000);
	assert_in_range(run.jobs[BUS_JOB_START], 20, 26);
	run.is_unplugged = false;
	run_for(&run, 500 + 60 + 1);
	assert_int_equal(run.jobs[BUS_JOB_DRAW], 1);
}

static void a_flood_does_not_spin_on_a_dead_bus(void **state)
{
	struct run run = run_with(5000, 30);

	(void)state;
	run.is_unplugged = run.is_flooded = true;
	run_for(&run, 1000);
	assert_int_equal(run.jobs[BUS_JOB_START], 50);
}

static void an_unplugged_device_is_tried_only_for_a_new_image(void **state)
{
	struct run run = run_with(5000, 30);

	(void)state;
	run.is_unplugged = run.schedule.awaits_device = true;
	run_for(&run, 10000);
	assert_int_equal(run.jobs[BUS_JOB_START], 1);
	run.schedule.has_image = true;
	run_for(&run, 10000);
	assert_int_equal(run.jobs[BUS_JOB_START], 2);
}

static void repairs_keep_to_their_budget_however_short_the_refresh(void **state)
{
	struct run run = run_with(1, 0);

	(void)state;
	run.schedule.repair_percent_max = 10;
	run_for(&run, 61);
	run.busy_ns = 0;
	run_for(&run, 80000);
	assert_in_range(run.busy_ns, MILLISECONDS(6000), MILLISECONDS(8000));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(without_refresh_it_draws_at_once_and_then_never_wakes),
		cmocka_unit_test(harm_lasts_one_refresh_at_most_even_in_a_flood),
		cmocka_unit_test(a_refresh_is_kept_with_time_to_spare),
		cmocka_unit_test(a_repair_holds_up_a_frame_by_one_slice_at_most),
		cmocka_unit_test(a_flood_leaves_others_a_third_of_the_bus),
		cmocka_unit_test(buttons_are_read_between_the_frames_of_a_flood),
		cmocka_unit_test(a_dead_bus_is_tried_twice_a_second_until_it_is_back),
		cmocka_unit_test(a_flood_does_not_spin_on_a_dead_bus),
		cmocka_unit_test(an_unplugged_device_is_tried_only_for_a_new_image),
		cmocka_unit_test(repairs_keep_to_their_budget_however_short_the_refresh),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
