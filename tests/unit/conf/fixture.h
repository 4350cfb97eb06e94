/* Loads configurations from text, through a real file in a scratch folder. */
#pragma once

#include "conf/config.h"
#include "tests/unit/unit.h"

#define GPIO "[display]\nbackend = gpio\nsize = 16x2\n[gpio]\n"
#define I2C "[display]\nbackend = i2c\nsize = 16x2\n[i2c]\n"
#define SIX_PINS "rs = 0\ne = 2\nd4 = 4\nd5 = 5\nd6 = 6\nd7 = 7\n"

/* The group's setup and teardown. The scratch folder is the working directory between them. */
int fixture_enter(void **state);
int fixture_leave(void **state);

#define FIXTURE_FILE "test.conf"
void write_bytes(const char *path, const void *bytes, size_t length);
void write_text(const char *path, const char *text);

/* Both fail the test unless the text loads. The caller frees the result. */
struct config *load(const char *text);
struct config *load_file(const char *path);
char *print(const struct config *config);

/* `lines` stand together in what --check prints. What it prints loads to the same again. */
void assert_prints(const char *text, const char *lines);
void assert_same(const char *text, const char *other);

void assert_error(const struct reason *why, unsigned line, const char *cause);
void assert_refused(const char *text, unsigned line, const char *cause);
