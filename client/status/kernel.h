/*
 * What /proc and /sys say about the machine. None of this can block. `root` is "" but in tests.
 * Each function returns false if the kernel does not have the figure.
 */
#pragma once

#include <limits.h>
#include <net/if.h>
#include <stdbool.h>
#include <stdint.h>

/* Clock ticks since boot, of all processors together. */
struct cpu_times {
	uint64_t busy, total;
};

/* Bytes since the interface appeared. */
struct traffic {
	uint64_t received, sent;
};

bool kernel_cpu_times(const char *root, struct cpu_times *times);
bool kernel_load(const char *root, double *load);
bool kernel_uptime(const char *root, double *seconds);

/* Caches, which the kernel would give up at once, do not count as used. */
bool kernel_memory(const char *root, double *used_kib, double *total_kib);

bool kernel_traffic(const char *root, const char *interface, struct traffic *traffic);

/* The interface of the preferred IPv4 default route. */
bool kernel_default_interface(const char *root, char interface[IF_NAMESIZE]);

/* The file with the processor's temperature, or else the first thermal zone's, in millidegrees. */
bool kernel_temperature_file(const char *root, char path[PATH_MAX]);
