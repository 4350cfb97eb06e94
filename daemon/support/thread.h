/* Threads that work beside the event loop. */
#pragma once

#include <pthread.h>
#include <stddef.h>

/*
 * Signals are the event loop's business, so the thread starts with all of them blocked.
 * Returns an error number, or 0.
 */
int thread_start(pthread_t *thread, size_t stack_size, void *(*run)(void *), void *argument);
