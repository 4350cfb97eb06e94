#include "client/status/sampler.h"

#include <stdio.h>
#include <sys/utsname.h>

#include "client/report.h"

enum { THERMOMETER_SEARCH_MS = 30000 };

/* A healthy source may take longer than the shortest intervals do. */
enum { SLOW_SOURCE_MS = 2000 };

static const char *const standard_names[STANDARD_READINGS] = {
	[READING_NAME] = "name", [READING_IP] = "ip",	      [READING_CPU] = "cpu",
	[READING_LOAD] = "load", [READING_TEMP] = "temp",     [READING_MEM] = "mem",
	[READING_DISK] = "disk", [READING_UPTIME] = "uptime", [READING_RX] = "rx",
	[READING_TX] = "tx",
};

/* Adds it if it is new. */
static struct reading *reading_named(struct sampler *sampler, const char *name)
{
	for (int i = 0; i < sampler->count; i++)
		if (!strcmp(sampler->readings[i].name, name))
			return &sampler->readings[i];
	sampler->readings[sampler->count] = (struct reading){ .name = name };
	return &sampler->readings[sampler->count++];
}

static void set_source(struct reading *reading, enum source_kind kind, struct span path,
		       double scale)
{
	reading->source = (struct source){ .kind = kind, .scale = scale };
	span_copy(path, reading->source.path, sizeof reading->source.path);
}

void sampler_init(struct sampler *sampler, const struct status_settings *settings)
{
	struct reading *disk = &sampler->readings[READING_DISK];

	*sampler = (struct sampler){ .settings = settings };
	ip_address_init(&sampler->address, settings->interface);
	for (int i = 0; i < STANDARD_READINGS; i++)
		reading_named(sampler, standard_names[i]);
	set_source(disk, SOURCE_DISK, span_of(settings->disk ? settings->disk : "/"), 0);
	disk->is_requested = settings->disk;
	sampler->readings[READING_IP].is_requested = settings->interface;
	for (int i = 0; i < settings->file_count; i++) {
		const struct file_setting *file = &settings->files[i];
		struct reading *reading = reading_named(sampler, file->name);

		set_source(reading, SOURCE_FILE, file->path, file->scale);
		reading->is_requested = true;
	}
}

void sampler_free(struct sampler *sampler)
{
	for (int i = 0; i < sampler->count; i++)
		worker_stop(&sampler->readings[i].worker);
	ip_address_free(&sampler->address);
}

static void note_failure(struct reading *reading, const char *cause)
{
	if (reading->is_requested && !reading->is_failing)
		report("no reading for %s: %s", reading->name, cause);
	reading->is_failing = true;
}

static void note_text(struct reading *reading, const char *text)
{
	if (reading->is_requested && reading->is_failing)
		report("the reading for %s is back", reading->name);
	reading->is_failing = false;
	reading->is_new = span_copy(span_of(text), reading->text, sizeof reading->text);
}

/* Does nothing if --file has replaced that reading. */
static void note_standard(struct sampler *sampler, enum standard_reading which, const char *text)
{
	if (sampler->readings[which].source.kind == SOURCE_NONE)
		note_text(&sampler->readings[which], text);
}

static void sample_cpu(struct sampler *sampler)
{
	const struct cpu_times before = sampler->cpu_times;
	const struct cpu_times *now = &sampler->cpu_times;
	char text[READING_TEXT_SIZE];

	if (!kernel_cpu_times("", &sampler->cpu_times) || !before.total ||
	    now->total <= before.total)
		return;
	format_percentage((double)now->busy - (double)before.busy,
			  (double)(now->total - before.total), text);
	note_standard(sampler, READING_CPU, text);
}

/* A counter starts again when its interface is made anew, and that round has no rate. */
static void note_rate(struct sampler *sampler, enum standard_reading which, uint64_t before,
		      uint64_t now, int64_t elapsed_ms)
{
	char text[READING_TEXT_SIZE];

	if (now < before || elapsed_ms <= 0)
		return;
	format_byte_rate((double)(now - before) * 1000 / (double)elapsed_ms, text);
	note_standard(sampler, which, text);
}

static void sample_traffic(struct sampler *sampler, const char *interface)
{
	const int64_t now_ms = monotonic_ms(), elapsed_ms = now_ms - sampler->traffic_ms;
	const struct traffic *before = &sampler->traffic;
	struct traffic now;

	if (!kernel_traffic("", interface, &now))
		return;
	if (!strcmp(interface, sampler->traffic_interface)) {
		note_rate(sampler, READING_RX, before->received, now.received, elapsed_ms);
		note_rate(sampler, READING_TX, before->sent, now.sent, elapsed_ms);
	}
	sampler->traffic = now;
	sampler->traffic_ms = now_ms;
	span_copy(span_of(interface), sampler->traffic_interface, IF_NAMESIZE);
}

static void sample_network(struct sampler *sampler)
{
	const char *wanted = sampler->settings->interface;
	struct ip_address *address = &sampler->address;
	struct reason why;

	if (ip_address_update(address)) {
		note_standard(sampler, READING_IP, address->text);
		sample_traffic(sampler, address->interface);
	} else if (wanted) {
		reason_set(&why, "the interface '%s' %s", EXCERPT(span_of(wanted)),
			   if_nametoindex(wanted) ? "is down or has no address" : "does not exist");
		note_failure(&sampler->readings[READING_IP], why.text);
		sample_traffic(sampler, wanted);
	}
}

static void sample_kernel(struct sampler *sampler)
{
	char text[READING_TEXT_SIZE];
	struct utsname machine;
	double number, total;

	if (!uname(&machine))
		note_standard(sampler, READING_NAME, machine.nodename);
	if (kernel_load("", &number)) {
		format_load(number, text);
		note_standard(sampler, READING_LOAD, text);
	}
	if (kernel_memory("", &number, &total)) {
		format_percentage(number, total, text);
		note_standard(sampler, READING_MEM, text);
	}
	if (kernel_uptime("", &number)) {
		format_uptime(number, text);
		note_standard(sampler, READING_UPTIME, text);
	}
	sample_cpu(sampler);
	sample_network(sampler);
}

/* A sensor's driver may load after this program has started, or come back under another number. */
static void look_for_thermometer(struct sampler *sampler)
{
	struct reading *reading = &sampler->readings[READING_TEMP];
	const bool is_lost = reading->source.kind == SOURCE_TEMPERATURE && reading->is_failing;
	char path[PATH_MAX];

	if ((reading->source.kind != SOURCE_NONE && !is_lost) ||
	    deadline_left_ms(sampler->next_thermometer_search))
		return;
	sampler->next_thermometer_search = deadline_in(THERMOMETER_SEARCH_MS);
	if (kernel_temperature_file("", path))
		set_source(reading, SOURCE_TEMPERATURE, span_of(path), 0.001);
}

static void start_source(struct reading *reading, int interval_ms)
{
	const int64_t busy_ms = monotonic_ms() - reading->worker.asked_ms;
	struct reason why;

	if (!reading->worker.is_busy) {
		if (!worker_ask(&reading->worker, &reading->source, &why))
			note_failure(reading, why.text);
	} else if (busy_ms > VALUE_TTL_INTERVALS * interval_ms && busy_ms > SLOW_SOURCE_MS) {
		reason_set(&why, "%s does not answer", reading->source.path);
		note_failure(reading, why.text);
	}
}

void sampler_restart(struct sampler *sampler)
{
	sample_cpu(sampler);
	sample_network(sampler);
	for (int i = 0; i < sampler->count; i++)
		sampler->readings[i].is_new = false;
}

void sampler_start_round(struct sampler *sampler)
{
	sample_kernel(sampler);
	look_for_thermometer(sampler);
	for (int i = 0; i < sampler->count; i++)
		if (sampler->readings[i].source.kind != SOURCE_NONE)
			start_source(&sampler->readings[i], sampler->settings->interval_ms);
}

void sampler_collect(struct sampler *sampler)
{
	for (int i = 0; i < sampler->count; i++) {
		struct reading *reading = &sampler->readings[i];
		struct source_result result;

		if (!worker_take(&reading->worker, &result))
			continue;
		/* A result that has lain here while the server was away must not pass for new. */
		if (!result.has_succeeded)
			note_failure(reading, result.why.text);
		else if (monotonic_ms() - result.finished_ms < sampler->settings->interval_ms)
			note_text(reading, result.text);
	}
}

nfds_t sampler_waits(const struct sampler *sampler, struct pollfd waits[READINGS_MAX])
{
	nfds_t count = 0;

	for (int i = 0; i < sampler->count; i++) {
		const struct worker *worker = &sampler->readings[i].worker;

		if (worker->is_busy)
			waits[count++] = (struct pollfd){ worker->descriptor, POLLIN, 0 };
	}
	return count;
}
